//! One test for each claim of the ledger, in the paper's order.

use cunningham::Verdict;

/// Computes the claim, and compares its verdict and that of its repair.
fn assert_verdicts(id: &str, expected: &[Verdict]) {
    let claim = cunningham::claim(id).unwrap();
    let verdicts: Vec<Verdict> =
        [claim.verdict()].into_iter().chain(claim.repair_verdict()).collect();
    assert!(
        claim.is_as_recorded() && verdicts == expected,
        "expected {expected:?}, but found:\n{claim}"
    );
}

macro_rules! paper {
    ($($section:ident { $($test:ident: $id:literal => $($verdict:ident),+;)* })*) => {
        $(mod $section {
            $(#[test]
            fn $test() {
                super::assert_verdicts($id, &[$(cunningham::Verdict::$verdict),+]);
            })*
        })*

        #[test]
        fn every_claim_has_a_test() {
            assert_eq!(cunningham::claim_ids(), [$($($id),*),*]);
        }
    };
}

paper! {
    section_2_1_parity_games {
        example_size: "example-size" => Checked;
        example_play: "example-play" => Checked;
        example_winner: "example-winner" => Checked;
        positional_determinacy: "positional-determinacy" => Sampled;
        example_winning_region_is_refuted_and_repaired: "example-winning-region" => Refuted, Checked;
    }
    section_2_2_strategy_improvement {
        priorities_on_cycles_is_refuted_and_repaired: "priorities-on-cycles" => Refuted, Checked;
        example_valuation: "example-valuation" => Checked;
        example_path_order: "example-path-order" => Checked;
        example_three_valuations: "example-three-valuations" => Checked;
        example_valuation_order_is_refuted_and_repaired: "example-valuation-order" => Refuted, Checked;
        example_counter_strategy: "example-counter-strategy" => Checked;
        example_improving_switch_is_refuted_and_repaired: "example-improving-switch" => Refuted, Checked;
        example_improving_switch_cycle_is_left_unchecked: "example-improving-switch/cycle" => Unchecked;
        example_improving_switch_length: "example-improving-switch/length" => Checked;
        total_order: "total-order" => Sampled;
        lemma_1: "lemma-1" => Sampled;
        lemma_1_time_is_left_unchecked: "lemma-1/time" => Unchecked;
        improvement_rule_is_refuted_and_repaired: "improvement-rule" => Refuted, Sampled;
        improving_switch_exists: "improving-switch-exists" => Sampled;
        theorem_1_is_refuted_and_repaired: "theorem-1" => Refuted, Sampled;
        theorem_1_sink_games: "theorem-1/sink-games" => Sampled;
        theorem_2: "theorem-2" => Sampled;
        iteration_count_is_left_unchecked: "iteration-count" => Unchecked;
        example_sink_game: "example-sink-game" => Checked;
        sink_game_valuations: "sink-game-valuations" => Sampled;
        lemma_2: "lemma-2" => Sampled;
        filtered_valuation: "filtered-valuation" => Checked;
        filtered_valuation_definition_is_refuted_and_repaired: "filtered-valuation/definition" => Refuted, Checked;
        successor_operator: "successor-operator" => Sampled;
        theorem_3: "theorem-3" => Sampled;
        theorem_3_index_is_refuted_and_repaired: "theorem-3/index" => Refuted, Sampled;
        theorem_3_ordering: "theorem-3/ordering" => Checked;
    }
    section_2_3_construction {
        figure_2: "figure-2" => Checked;
        lemma_3: "lemma-3" => Proved;
        lemma_3_engine: "lemma-3/engine" => Checked;
        game_size: "game-size" => Proved;
        game_size_engine: "game-size/engine" => Checked;
        figure_3: "figure-3" => Checked;
        entering_a_layer: "entering-a-layer" => Checked;
        forcing_h: "forcing-h" => Checked;
        round_start: "round-start" => Checked;
        phase_summaries: "phase-summaries" => Checked;
        last_switch: "last-switch" => Checked;
        terminal_strategy: "terminal-strategy" => Proved;
        example_ordering: "example-ordering" => Checked;
        example_first_step: "example-first-step" => Checked;
        figure_4: "figure-4" => Checked;
        figure_4_order_is_refuted_and_repaired: "figure-4/order" => Refuted, Checked;
        example_length: "example-length" => Checked;
    }
    section_2_4_lower_bound_proof {
        counter_values: "counter-values" => Checked;
        figure_5: "figure-5" => Proved;
        lemma_4: "lemma-4" => Proved;
        lemma_4_engine: "lemma-4/engine" => Checked;
        lemma_4_proof_1_closed: "lemma-4/proof-1-closed" => Checked;
        lemma_4_proof_1_open: "lemma-4/proof-1-open" => Checked;
        lemma_4_proof_1_d_is_refuted_and_repaired: "lemma-4/proof-1-d" => Refuted, Checked;
        lemma_4_proof_1_second: "lemma-4/proof-1-second" => Checked;
        lemma_4_proof_1_third: "lemma-4/proof-1-third" => Checked;
        lemma_4_proof_1_fourth: "lemma-4/proof-1-fourth" => Checked;
        lemma_4_proof_2_first: "lemma-4/proof-2-first" => Checked;
        lemma_4_proof_2_second: "lemma-4/proof-2-second" => Checked;
        lemma_4_proof_34_first: "lemma-4/proof-34-first" => Checked;
        lemma_4_proof_34_second: "lemma-4/proof-34-second" => Checked;
        lemma_4_proof_34_third: "lemma-4/proof-34-third" => Checked;
        lemma_4_proof_5_first: "lemma-4/proof-5-first" => Checked;
        lemma_4_proof_5_second: "lemma-4/proof-5-second" => Checked;
        lemma_4_proof_5_third: "lemma-4/proof-5-third" => Checked;
        lemma_4_proof_5_fourth: "lemma-4/proof-5-fourth" => Checked;
        figure_6_is_refuted_and_repaired: "figure-6" => Refuted, Proved;
        figure_6_a1: "figure-6/a1" => Proved;
        figure_6_a0_is_refuted_and_repaired: "figure-6/a0" => Refuted, Proved;
        figure_6_b1: "figure-6/b1" => Proved;
        figure_6_b0: "figure-6/b0" => Proved;
        figure_6_c1: "figure-6/c1" => Proved;
        figure_6_c0: "figure-6/c0" => Proved;
        figure_6_d1: "figure-6/d1" => Proved;
        figure_6_d0_is_refuted_and_repaired: "figure-6/d0" => Refuted, Proved;
        figure_6_e1: "figure-6/e1" => Proved;
        figure_6_e0: "figure-6/e0" => Proved;
        figure_6_completed: "figure-6/completed" => Proved;
        figure_6_last_counter_is_refuted_and_repaired: "figure-6/last-counter" => Refuted, Proved;
        lemma_5_is_refuted_and_repaired: "lemma-5" => Refuted, Proved;
        lemma_5_engine: "lemma-5/engine" => Checked;
        lemma_5_proof_1_g: "lemma-5/proof-1-g" => Checked;
        lemma_5_proof_1_d_is_refuted_and_repaired: "lemma-5/proof-1-d" => Refuted, Proved;
        lemma_5_proof_1_d_mu_is_left_unchecked: "lemma-5/proof-1-d-mu" => Unchecked;
        lemma_5_b_cells: "lemma-5/b-cells" => Proved;
        lemma_5_proof_2_g: "lemma-5/proof-2-g" => Checked;
        lemma_5_proof_2_c: "lemma-5/proof-2-c" => Checked;
        lemma_5_proof_3_values: "lemma-5/proof-3-values" => Checked;
        lemma_5_proof_3_order_is_refuted_and_repaired: "lemma-5/proof-3-order" => Refuted, Checked;
        lemma_5_proof_4: "lemma-5/proof-4" => Checked;
        lemma_5_proof_5_g: "lemma-5/proof-5-g" => Checked;
        lemma_5_proof_5_a: "lemma-5/proof-5-a" => Checked;
        lemma_6: "lemma-6" => Proved;
        lemma_6_literal_is_refuted_and_repaired: "lemma-6/literal" => Refuted, Proved;
        lemma_6_any_strategy_is_refuted_and_repaired: "lemma-6/any-strategy" => Refuted, Proved;
        lemma_6_any_edge_is_refuted_and_repaired: "lemma-6/any-edge" => Refuted, Proved;
        lemma_6_sequence_is_refuted_and_repaired: "lemma-6/sequence" => Refuted, Proved;
        lemma_6_sequence_mu_is_left_unchecked: "lemma-6/sequence-mu" => Unchecked;
        lemma_6_sequence_nu_is_refuted_and_repaired: "lemma-6/sequence-nu" => Refuted, Proved;
        lemma_6_sequence_index_is_refuted_and_repaired: "lemma-6/sequence-index" => Refuted, Proved;
        lemma_6_cells_suffice: "lemma-6/cells-suffice" => Checked;
        theorem_4: "theorem-4" => Proved;
        theorem_4_engine: "theorem-4/engine" => Checked;
        run_length: "run-length" => Proved;
    }
    section_2_5_other_games {
        theorem_5: "theorem-5" => Sampled;
        corollary_1: "corollary-1" => Proved;
        corollary_1_engine: "corollary-1/engine" => Checked;
    }
    section_3_markov_decision_processes {
        mdp_same_value_is_refuted_and_repaired: "mdp-same-value" => Refuted, Sampled;
        mdp_cited_bounds_is_left_unchecked: "mdp-cited-bounds" => Unchecked;
        mdp_improving_switch_is_refuted_and_repaired: "mdp-improving-switch" => Refuted, Sampled;
        mdp_optimality: "mdp-optimality" => Sampled;
        lemma_7: "lemma-7" => Sampled;
        relaxed_mdp: "relaxed-mdp" => Sampled;
        figure_7_is_refuted_and_repaired: "figure-7" => Refuted, Checked;
        lemma_8: "lemma-8" => Proved;
        lemma_8_engine: "lemma-8/engine" => Checked;
        mdp_priority_count_is_refuted_and_repaired: "mdp-priority-count" => Refuted, Checked;
        epsilon_is_refuted_and_repaired: "epsilon" => Refuted, Proved;
        epsilon_manuscript: "epsilon/manuscript" => Checked;
        epsilon_threshold: "epsilon/threshold" => Checked;
        values_bounded_is_refuted_and_repaired: "values-bounded" => Refuted, Checked;
        lemma_9_is_refuted_and_repaired: "lemma-9" => Refuted, Checked;
        lemma_9_1_is_refuted_and_repaired: "lemma-9/1" => Refuted, Checked;
        lemma_9_2: "lemma-9/2" => Checked;
        initial_policy_is_refuted_and_repaired: "initial-policy" => Refuted, Checked;
        initial_policy_effect: "initial-policy/effect" => Checked;
        theorem_6: "theorem-6" => Proved;
        theorem_6_engine: "theorem-6/engine" => Checked;
        theorem_6_as_printed_is_refuted_and_repaired: "theorem-6/as-printed" => Refuted, Proved;
        lemma_10_is_refuted_and_repaired: "lemma-10" => Refuted, Proved;
        lemma_10_completed: "lemma-10/completed" => Proved;
        lemma_10_engine: "lemma-10/engine" => Checked;
        lemma_10_proof_1_g_is_refuted_and_repaired: "lemma-10/proof-1-g" => Refuted, Checked;
        lemma_10_proof_1_g_weights_is_refuted_and_repaired: "lemma-10/proof-1-g-weights" => Refuted, Checked;
        lemma_10_proof_1_e_is_refuted_and_repaired: "lemma-10/proof-1-e" => Refuted, Checked;
        lemma_10_proof_1_t: "lemma-10/proof-1-t" => Checked;
        lemma_10_proof_1_d_is_refuted_and_repaired: "lemma-10/proof-1-d" => Refuted, Proved;
        lemma_10_proof_2_3: "lemma-10/proof-2-3" => Proved;
        lemma_10_proof_4_b_is_refuted_and_repaired: "lemma-10/proof-4-b" => Refuted, Checked;
        lemma_10_proof_4_f: "lemma-10/proof-4-f" => Checked;
        lemma_10_proof_4_gain: "lemma-10/proof-4-gain" => Checked;
        lemma_10_proof_4_heading_is_refuted_and_repaired: "lemma-10/proof-4-heading" => Refuted, Checked;
        lemma_10_proof_5_g: "lemma-10/proof-5-g" => Checked;
        lemma_10_proof_5_a: "lemma-10/proof-5-a" => Checked;
    }
    section_4_linear_programs {
        primal_program_is_refuted_and_repaired: "primal-program" => Refuted, Sampled;
        primal_variables_is_refuted_and_repaired: "primal-variables" => Refuted, Sampled;
        bases_are_policies: "bases-are-policies" => Sampled;
        lemma_11: "lemma-11" => Sampled;
        lemma_11_index_is_refuted_and_repaired: "lemma-11/index" => Refuted, Sampled;
        dual_program: "dual-program" => Sampled;
        dual_violations: "dual-violations" => Checked;
        dual_certificate: "dual-certificate" => Checked;
        switches_are_pivots: "switches-are-pivots" => Sampled;
        lp_size: "lp-size" => Checked;
        not_networks: "not-networks" => Checked;
        lp_constraints: "lp-constraints" => Proved;
        lp_objective_is_refuted_and_repaired: "lp-objective" => Refuted, Proved;
        lp_objective_omega_is_refuted_and_repaired: "lp-objective/omega" => Refuted, Proved;
        theorem_7: "theorem-7" => Proved;
        theorem_7_engine: "theorem-7/engine" => Checked;
        theorem_7_as_printed_is_refuted_and_repaired: "theorem-7/as-printed" => Refuted, Proved;
        theorem_7_omega_is_refuted_and_repaired: "theorem-7/omega" => Refuted, Proved;
    }
    section_5_unique_sink_orientations {
        programs_give_ausos: "programs-give-ausos" => Sampled;
        not_all_realizable: "not-all-realizable" => Checked;
        auso_cited_bounds_is_left_unchecked: "auso-cited-bounds" => Unchecked;
        cube_dimension_is_refuted_and_repaired: "cube-dimension" => Refuted, Checked;
        h_is_partial: "h-is-partial" => Checked;
        partial_orientation: "partial-orientation" => Checked;
        lemma_12: "lemma-12" => Checked;
        lemma_12_all_strategies_is_refuted_and_repaired: "lemma-12/all-strategies" => Refuted, Checked;
        lemma_12_cube: "lemma-12/cube" => Checked;
        lemma_12_no_ties: "lemma-12/no-ties" => Checked;
        lemma_12_every_edge: "lemma-12/every-edge" => Checked;
        same_improving_switches_is_refuted_and_repaired: "same-improving-switches" => Refuted, Checked;
        lemma_12_auso: "lemma-12/auso" => Checked;
        h_is_auso_is_refuted_and_repaired: "h-is-auso" => Refuted, Checked;
        holt_klee: "holt-klee" => Checked;
        shelling_is_left_unchecked: "shelling" => Unchecked;
        starting_vertex_is_refuted_and_repaired: "starting-vertex" => Refuted, Checked;
        theorem_8: "theorem-8" => Proved;
        theorem_8_engine: "theorem-8/engine" => Checked;
        theorem_8_as_printed_is_refuted_and_repaired: "theorem-8/as-printed" => Refuted, Proved;
    }
    our_arguments {
        argument_plays: "argument/plays" => Sampled;
        argument_order: "argument/order" => Sampled;
        argument_best_response: "argument/best-response" => Sampled;
        argument_induction: "argument/induction" => Sampled;
        argument_counting: "argument/counting" => Sampled;
        argument_stopping: "argument/stopping" => Sampled;
        argument_limit: "argument/limit" => Sampled;
        argument_simplex: "argument/simplex" => Sampled;
    }
}
