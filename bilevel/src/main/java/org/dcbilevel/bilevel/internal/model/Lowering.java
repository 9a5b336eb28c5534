package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.Expansion;
import org.dcbilevel.bilevel.internal.graph.Expansion.Polynomial;
import org.dcbilevel.bilevel.internal.graph.Graph;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * Turns a model with linear rows and quadratic objectives into the matrices of a {@link Problem}. Columns and rows keep
 * their numbers. Several followers become one, which optimises the sum of their objectives in the first one's sense.
 */
public final class Lowering {
    private final GraphModel model;
    private final Expansion expansion;

    private Lowering(GraphModel model) {
        this.model = model;
        expansion = new Expansion(model.graph());
    }

    /** Returns the first row that is not linear or objective that is not quadratic, in words, if there is one. */
    public static Optional<String> generalPart(GraphModel model) {
        Graph graph = model.graph();
        for (int player = 0; player < model.objectives().size(); player++) {
            int node = model.objectives().get(player).node();
            if (graph.degree(node) > 2) {
                return Optional.of(objectiveOf(model, player) + " holds " + termAbove(model, node, 2));
            }
        }
        return model.rows().stream()
                .filter(row -> graph.degree(row.node()) > 1)
                .findFirst()
                .map(row -> rowOf(model, row) + " holds " + termAbove(model, row.node(), 1));
    }

    /**
     * Returns the problem of a model.
     *
     * @throws IllegalArgumentException if the model has a {@link #generalPart}, or is past a limit on its size
     */
    public static Problem of(GraphModel model) {
        generalPart(model).ifPresent(part -> {
            throw new IllegalArgumentException(part + ", but only linear rows and quadratic objectives can be solved");
        });
        return new Lowering(model).problem();
    }

    /** Returns the factor of a follower's objective in the problem's. */
    public static double signOf(GraphModel model, int follower) {
        return model.objectives().get(follower).sense() == followerSense(model) ? 1 : -1;
    }

    private static Sense followerSense(GraphModel model) {
        return model.objectives().size() == 1
                ? Sense.MINIMIZE
                : model.objectives().get(1).sense();
    }

    /** Returns the text of the smallest part of a node whose degree is too high. */
    private static String termAbove(GraphModel model, int root, int degree) {
        Graph graph = model.graph();
        int term = Arrays.stream(graph.below(root))
                .filter(node -> graph.degree(node) > degree)
                .findFirst()
                .orElseThrow();
        return model.printer().brief(term);
    }

    private static String objectiveOf(GraphModel model, int player) {
        return "the objective of " + model.describe(player);
    }

    private static String rowOf(GraphModel model, Row row) {
        return "the row '" + row.name() + "' of " + model.describe(row.player());
    }

    private Problem problem() {
        GraphModel.Objective leader = model.objectives().get(GraphModel.LEADER);
        LinearProgram.Builder program = LinearProgram.builder().sense(leader.sense());
        BitSet integers = new BitSet();
        BitSet followerColumns = new BitSet();
        BitSet followerRows = new BitSet();
        for (Column column : model.columns()) {
            if (column.isDual()) {
                throw new IllegalArgumentException("duals cannot be solved: " + column.name());
            }
            int j = program.addColumn(column.name(), column.lower(), column.upper(), 0);
            integers.set(j, column.integer());
            followerColumns.set(j, column.player() != GraphModel.LEADER);
        }
        for (Row row : model.rows()) {
            Polynomial terms = expand(row.node(), () -> rowOf(model, row));
            Arrays.stream(terms.columns()).forEach(j -> seenBy(row.player(), j));
            int i = program.addRow(
                    row.name(),
                    row.lower() - terms.constant(),
                    row.upper() - terms.constant(),
                    terms.columns(),
                    terms.coefficients());
            followerRows.set(i, row.player() != GraphModel.LEADER);
        }
        Polynomial objective = objective(GraphModel.LEADER);
        program.constant(objective.constant());
        IntStream.range(0, objective.columns().length)
                .forEach(k -> program.setCost(objective.columns()[k], objective.coefficients()[k]));
        double[] costs = new double[program.columnCount()];
        List<QuadraticEntry> entries = new ArrayList<>();
        for (int player = 1; player < model.objectives().size(); player++) {
            Polynomial own = objective(player);
            double sign = signOf(model, player);
            for (int k = 0; k < own.columns().length; k++) {
                costs[seenBy(player, own.columns()[k])] += sign * own.coefficients()[k];
            }
            for (QuadraticEntry entry : own.quadratic().entries()) {
                entries.add(new QuadraticEntry(
                        seenBy(player, entry.row()), seenBy(player, entry.column()), sign * entry.value()));
            }
        }
        return new Problem(
                program.build(),
                objective.quadratic(),
                integers,
                followerColumns,
                followerRows,
                new Problem.Objective(followerSense(model), costs, QuadraticForm.of(entries)));
    }

    private int seenBy(int player, int column) {
        int owner = model.columns().get(column).player();
        if (player != GraphModel.LEADER && owner != GraphModel.LEADER && owner != player) {
            throw new IllegalArgumentException("followers must be independent, but one depends on '"
                    + model.columns().get(column).name() + "'");
        }
        return column;
    }

    private Polynomial objective(int player) {
        return expand(model.objectives().get(player).node(), () -> objectiveOf(model, player));
    }

    private Polynomial expand(int node, Supplier<String> place) {
        try {
            return expansion.of(node);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(place.get() + ": " + e.getMessage(), e);
        }
    }
}
