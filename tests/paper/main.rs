//! The paper, statement by statement: one test for each claim of the ledger.
//!
//! A test is named by its section, its claim and the verdict that must come out. Tests run in the
//! order of their names, so the sections come first.

#[macro_use]
mod verdict;
mod whole_runs;

paper! {
    section_2_1_parity_games {
        example_size: "example-size" => checked;
        example_play: "example-play" => checked;
        example_winner: "example-winner" => checked;
        positional_determinacy: "positional-determinacy" => sampled;
        example_winning_region: "example-winning-region" => refuted_and_repair_checked;
    }
    section_2_2_strategy_improvement {
        priorities_on_cycles: "priorities-on-cycles" => refuted_and_repair_checked;
        example_valuation: "example-valuation" => checked;
        example_path_order: "example-path-order" => checked;
        example_three_valuations: "example-three-valuations" => checked;
        example_valuation_order: "example-valuation-order" => refuted_and_repair_checked;
        example_counter_strategy: "example-counter-strategy" => checked;
        example_improving_switch: "example-improving-switch" => refuted_and_repair_checked;
        example_improving_switch_cycle: "example-improving-switch/cycle" => unchecked;
        example_improving_switch_length: "example-improving-switch/length" => checked;
        total_order: "total-order" => sampled;
        lemma_1: "lemma-1" => sampled;
        lemma_1_time: "lemma-1/time" => unchecked;
        improvement_rule: "improvement-rule" => refuted_and_repair_sampled;
        improving_switch_exists: "improving-switch-exists" => sampled;
        theorem_1: "theorem-1" => refuted_and_repair_sampled;
        theorem_1_sink_games: "theorem-1/sink-games" => sampled;
        theorem_2: "theorem-2" => sampled;
        iteration_count: "iteration-count" => unchecked;
        example_sink_game: "example-sink-game" => checked;
        sink_game_valuations: "sink-game-valuations" => sampled;
        lemma_2: "lemma-2" => sampled;
        filtered_valuation: "filtered-valuation" => checked;
        filtered_valuation_definition: "filtered-valuation/definition" => refuted_and_repair_checked;
        successor_operator: "successor-operator" => sampled;
        theorem_3: "theorem-3" => sampled;
        theorem_3_index: "theorem-3/index" => refuted_and_repair_sampled;
        theorem_3_ordering: "theorem-3/ordering" => checked;
    }
    section_2_3_construction {
        figure_2: "figure-2" => checked;
        lemma_3: "lemma-3" => proved;
        lemma_3_engine: "lemma-3/engine" => checked;
        game_size: "game-size" => proved;
        game_size_engine: "game-size/engine" => checked;
        figure_3: "figure-3" => checked;
        entering_a_layer: "entering-a-layer" => checked;
        forcing_h: "forcing-h" => checked;
        round_start: "round-start" => checked;
        phase_summaries: "phase-summaries" => checked;
        last_switch: "last-switch" => checked;
        terminal_strategy: "terminal-strategy" => proved;
        example_ordering: "example-ordering" => checked;
        example_first_step: "example-first-step" => checked;
        figure_4: "figure-4" => checked;
        figure_4_order: "figure-4/order" => refuted_and_repair_checked;
        example_length: "example-length" => checked;
    }
    section_2_4_lower_bound_proof {
        counter_values: "counter-values" => checked;
        figure_5: "figure-5" => proved;
        lemma_4: "lemma-4" => proved;
        lemma_4_engine: "lemma-4/engine" => checked;
        lemma_4_proof_1_closed: "lemma-4/proof-1-closed" => checked;
        lemma_4_proof_1_open: "lemma-4/proof-1-open" => checked;
        lemma_4_proof_1_d: "lemma-4/proof-1-d" => refuted_and_repair_checked;
        lemma_4_proof_1_second: "lemma-4/proof-1-second" => checked;
        lemma_4_proof_1_third: "lemma-4/proof-1-third" => checked;
        lemma_4_proof_1_fourth: "lemma-4/proof-1-fourth" => checked;
        lemma_4_proof_2_first: "lemma-4/proof-2-first" => checked;
        lemma_4_proof_2_second: "lemma-4/proof-2-second" => checked;
        lemma_4_proof_34_first: "lemma-4/proof-34-first" => checked;
        lemma_4_proof_34_second: "lemma-4/proof-34-second" => checked;
        lemma_4_proof_34_third: "lemma-4/proof-34-third" => checked;
        lemma_4_proof_5_first: "lemma-4/proof-5-first" => checked;
        lemma_4_proof_5_second: "lemma-4/proof-5-second" => checked;
        lemma_4_proof_5_third: "lemma-4/proof-5-third" => checked;
        lemma_4_proof_5_fourth: "lemma-4/proof-5-fourth" => checked;
        figure_6: "figure-6" => refuted_and_repair_proved;
        figure_6_a1: "figure-6/a1" => proved;
        figure_6_a0: "figure-6/a0" => refuted_and_repair_proved;
        figure_6_b1: "figure-6/b1" => proved;
        figure_6_b0: "figure-6/b0" => proved;
        figure_6_c1: "figure-6/c1" => proved;
        figure_6_c0: "figure-6/c0" => proved;
        figure_6_d1: "figure-6/d1" => proved;
        figure_6_d0: "figure-6/d0" => refuted_and_repair_proved;
        figure_6_e1: "figure-6/e1" => proved;
        figure_6_e0: "figure-6/e0" => proved;
        figure_6_completed: "figure-6/completed" => proved;
        figure_6_last_counter: "figure-6/last-counter" => refuted_and_repair_proved;
        lemma_5: "lemma-5" => refuted_and_repair_proved;
        lemma_5_engine: "lemma-5/engine" => checked;
        lemma_5_proof_1_g: "lemma-5/proof-1-g" => checked;
        lemma_5_proof_1_d: "lemma-5/proof-1-d" => refuted_and_repair_proved;
        lemma_5_proof_1_d_mu: "lemma-5/proof-1-d-mu" => unchecked;
        lemma_5_b_cells: "lemma-5/b-cells" => proved;
        lemma_5_proof_2_g: "lemma-5/proof-2-g" => checked;
        lemma_5_proof_2_c: "lemma-5/proof-2-c" => checked;
        lemma_5_proof_3_values: "lemma-5/proof-3-values" => checked;
        lemma_5_proof_3_order: "lemma-5/proof-3-order" => refuted_and_repair_checked;
        lemma_5_proof_4: "lemma-5/proof-4" => checked;
        lemma_5_proof_5_g: "lemma-5/proof-5-g" => checked;
        lemma_5_proof_5_a: "lemma-5/proof-5-a" => checked;
        lemma_6: "lemma-6" => proved;
        lemma_6_literal: "lemma-6/literal" => refuted_and_repair_proved;
        lemma_6_any_strategy: "lemma-6/any-strategy" => refuted_and_repair_proved;
        lemma_6_any_edge: "lemma-6/any-edge" => refuted_and_repair_proved;
        lemma_6_sequence: "lemma-6/sequence" => refuted_and_repair_proved;
        lemma_6_sequence_mu: "lemma-6/sequence-mu" => unchecked;
        lemma_6_sequence_nu: "lemma-6/sequence-nu" => refuted_and_repair_proved;
        lemma_6_sequence_index: "lemma-6/sequence-index" => refuted_and_repair_proved;
        lemma_6_cells_suffice: "lemma-6/cells-suffice" => checked;
        theorem_4: "theorem-4" => proved;
        theorem_4_engine: "theorem-4/engine" => checked;
        run_length: "run-length" => proved;
    }
    section_2_5_other_games {
        theorem_5: "theorem-5" => sampled;
        corollary_1: "corollary-1" => proved;
        corollary_1_engine: "corollary-1/engine" => checked;
    }
    section_3_markov_decision_processes {
        mdp_same_value: "mdp-same-value" => refuted_and_repair_sampled;
        mdp_cited_bounds: "mdp-cited-bounds" => unchecked;
        mdp_improving_switch: "mdp-improving-switch" => refuted_and_repair_sampled;
        mdp_optimality: "mdp-optimality" => sampled;
        lemma_7: "lemma-7" => sampled;
        relaxed_mdp: "relaxed-mdp" => sampled;
        figure_7: "figure-7" => refuted_and_repair_checked;
        lemma_8: "lemma-8" => proved;
        lemma_8_engine: "lemma-8/engine" => checked;
        mdp_priority_count: "mdp-priority-count" => refuted_and_repair_checked;
        epsilon: "epsilon" => refuted_and_repair_proved;
        epsilon_manuscript: "epsilon/manuscript" => checked;
        epsilon_threshold: "epsilon/threshold" => checked;
        values_bounded: "values-bounded" => refuted_and_repair_checked;
        lemma_9: "lemma-9" => refuted_and_repair_checked;
        lemma_9_1: "lemma-9/1" => refuted_and_repair_checked;
        lemma_9_2: "lemma-9/2" => checked;
        initial_policy: "initial-policy" => refuted_and_repair_checked;
        initial_policy_effect: "initial-policy/effect" => checked;
        theorem_6: "theorem-6" => proved;
        theorem_6_engine: "theorem-6/engine" => checked;
        theorem_6_as_printed: "theorem-6/as-printed" => refuted_and_repair_proved;
        lemma_10: "lemma-10" => refuted_and_repair_proved;
        lemma_10_completed: "lemma-10/completed" => proved;
        lemma_10_engine: "lemma-10/engine" => checked;
        lemma_10_proof_1_g: "lemma-10/proof-1-g" => refuted_and_repair_checked;
        lemma_10_proof_1_g_weights: "lemma-10/proof-1-g-weights" => refuted_and_repair_checked;
        lemma_10_proof_1_e: "lemma-10/proof-1-e" => refuted_and_repair_checked;
        lemma_10_proof_1_t: "lemma-10/proof-1-t" => checked;
        lemma_10_proof_1_d: "lemma-10/proof-1-d" => refuted_and_repair_proved;
        lemma_10_proof_2_3: "lemma-10/proof-2-3" => proved;
        lemma_10_proof_4_b: "lemma-10/proof-4-b" => refuted_and_repair_checked;
        lemma_10_proof_4_f: "lemma-10/proof-4-f" => checked;
        lemma_10_proof_4_gain: "lemma-10/proof-4-gain" => checked;
        lemma_10_proof_4_heading: "lemma-10/proof-4-heading" => refuted_and_repair_checked;
        lemma_10_proof_5_g: "lemma-10/proof-5-g" => checked;
        lemma_10_proof_5_a: "lemma-10/proof-5-a" => checked;
    }
    section_4_linear_programs {
        primal_program: "primal-program" => refuted_and_repair_sampled;
        primal_variables: "primal-variables" => refuted_and_repair_sampled;
        bases_are_policies: "bases-are-policies" => sampled;
        lemma_11: "lemma-11" => sampled;
        lemma_11_index: "lemma-11/index" => refuted_and_repair_sampled;
        dual_program: "dual-program" => sampled;
        dual_violations: "dual-violations" => checked;
        dual_certificate: "dual-certificate" => checked;
        switches_are_pivots: "switches-are-pivots" => sampled;
        lp_size: "lp-size" => checked;
        not_networks: "not-networks" => checked;
        lp_constraints: "lp-constraints" => proved;
        lp_objective: "lp-objective" => refuted_and_repair_proved;
        lp_objective_omega: "lp-objective/omega" => refuted_and_repair_proved;
        theorem_7: "theorem-7" => proved;
        theorem_7_engine: "theorem-7/engine" => checked;
        theorem_7_as_printed: "theorem-7/as-printed" => refuted_and_repair_proved;
        theorem_7_omega: "theorem-7/omega" => refuted_and_repair_proved;
    }
    section_5_unique_sink_orientations {
        programs_give_ausos: "programs-give-ausos" => sampled;
        not_all_realizable: "not-all-realizable" => checked;
        auso_cited_bounds: "auso-cited-bounds" => unchecked;
        cube_dimension: "cube-dimension" => refuted_and_repair_checked;
        h_is_partial: "h-is-partial" => checked;
        partial_orientation: "partial-orientation" => checked;
        lemma_12: "lemma-12" => checked;
        lemma_12_all_strategies: "lemma-12/all-strategies" => refuted_and_repair_checked;
        lemma_12_cube: "lemma-12/cube" => checked;
        lemma_12_no_ties: "lemma-12/no-ties" => checked;
        lemma_12_every_edge: "lemma-12/every-edge" => checked;
        same_improving_switches: "same-improving-switches" => refuted_and_repair_checked;
        lemma_12_auso: "lemma-12/auso" => checked;
        h_is_auso: "h-is-auso" => refuted_and_repair_checked;
        holt_klee: "holt-klee" => checked;
        shelling: "shelling" => unchecked;
        starting_vertex: "starting-vertex" => refuted_and_repair_checked;
        theorem_8: "theorem-8" => proved;
        theorem_8_engine: "theorem-8/engine" => checked;
        theorem_8_as_printed: "theorem-8/as-printed" => refuted_and_repair_proved;
    }
    trusted_arguments {
        argument_plays: "argument/plays" => sampled;
        argument_order: "argument/order" => sampled;
        argument_best_response: "argument/best-response" => sampled;
        argument_induction: "argument/induction" => sampled;
        argument_counting: "argument/counting" => sampled;
        argument_stopping: "argument/stopping" => sampled;
        argument_limit: "argument/limit" => sampled;
        argument_simplex: "argument/simplex" => sampled;
    }
}
