package org.dcbilevel.bilevel.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.graph.Expansion;
import org.dcbilevel.bilevel.internal.graph.Expansion.Polynomial;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;

/**
 * Turns a model with linear rows and quadratic objectives into the matrices of a {@link Problem}. Columns and rows keep
 * their numbers. Several followers become one, which optimises the sum of their objectives in the first one's sense.
 * Where they depend on each other, the columns and rows of {@link DerivedColumns} follow.
 */
public final class Lowering {
    private final GraphModel model;
    private final Expansion expansion;
    private final ProblemBuilder builder;

    private Lowering(GraphModel model) {
        this.model = model;
        expansion = new Expansion(model.graph());
        builder = new ProblemBuilder(model.objectives().get(GraphModel.LEADER).sense());
    }

    /** Returns the first row that is not linear or objective that is not quadratic, in words, if there is one. */
    public static Optional<String> generalPart(GraphModel model) {
        ExpressionGraph graph = model.graph();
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
            throw new IllegalArgumentException(part
                    + ", but MPS files hold only linear rows and quadratic objectives; write the model as a .blp file");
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
        ExpressionGraph graph = model.graph();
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
        for (Column column : model.columns()) {
            int j = builder.addColumn(
                    column.name(),
                    column.lower(),
                    column.upper(),
                    column.integer(),
                    column.player() != GraphModel.LEADER);
            if (column.isDual()) {
                builder.duals.add(new DerivedColumns.RowDual(
                        j,
                        column.dualOf(),
                        signOf(model, model.rows().get(column.dualOf()).player())));
            }
        }
        for (Row row : model.rows()) {
            Polynomial terms = expand(row.node(), () -> rowOf(model, row));
            builder.addRow(
                    row.name(),
                    row.lower() - terms.constant(),
                    row.upper() - terms.constant(),
                    Arrays.stream(terms.columns())
                            .map(j -> seenBy(row.player(), j))
                            .toArray(),
                    terms.coefficients(),
                    row.player() != GraphModel.LEADER);
        }
        Polynomial leader = objective(GraphModel.LEADER);
        builder.program.constant(leader.constant());
        IntStream.range(0, leader.columns().length)
                .forEach(k -> builder.program.setCost(leader.columns()[k], leader.coefficients()[k]));
        Map<Integer, Double> costs = new HashMap<>();
        List<QuadraticEntry> terms = new ArrayList<>();
        for (int player = 1; player < model.objectives().size(); player++) {
            addFollower(player, costs, terms);
        }
        return builder.build(leader.quadratic(), followerSense(model), costs, terms);
    }

    /** Terms that a follower cannot change are left out. */
    private void addFollower(int player, Map<Integer, Double> costs, List<QuadraticEntry> terms) {
        Polynomial own = objective(player);
        double sign = signOf(model, player);
        for (int k = 0; k < own.columns().length; k++) {
            if (owner(own.columns()[k]) == player) {
                costs.put(own.columns()[k], sign * own.coefficients()[k]);
            }
        }
        for (QuadraticEntry entry : own.quadratic().entries()) {
            if (owner(entry.row()) == player || owner(entry.column()) == player) {
                terms.add(new QuadraticEntry(
                        seenBy(player, entry.row()), seenBy(player, entry.column()), sign * entry.value()));
            }
        }
    }

    private int seenBy(int player, int column) {
        boolean rivals = player != GraphModel.LEADER && owner(column) != GraphModel.LEADER && owner(column) != player;
        return rivals ? builder.copyOf(column) : column;
    }

    private int owner(int column) {
        return model.columns().get(column).player();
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
