package org.dcbilevel.telecom.internal.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Tolerances;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.branch.Slack;
import org.dcbilevel.lp.mps.MpsModel;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.model.Route;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;

/**
 * The single-level model of some demands, for another solver. A complementarity condition becomes a binary column if
 * both its sides have derived limits, and an SOS1 set otherwise. The objective and the columns {@code tariff_ARC} and {@code price_N} are in
 * the network's units; the others stay in the instance's, which are well scaled.
 */
final class MixedIntegerModel {
    /** A slack of the flows below this is rounding noise. */
    private static final double NEGLIGIBLE = Tolerances.roundingError(1);

    private final Instance instance;
    private final IndependentPart whole;
    private final SingleLevel single;
    private final LinearProgram base;
    private final LinearProgram.Builder builder;
    private final List<Integer> integers;
    private final List<MpsModel.Sos1Set> sets = new ArrayList<>();

    /** How each column that follows those of the base takes its value from theirs. */
    private final List<ToDoubleFunction<double[]>> derived = new ArrayList<>();

    /** Builds the model. Its first columns are all tariffs. The rules and the columns in the network's units go into the first block. */
    MixedIntegerModel(Instance instance, PriceSpace space, List<UsableArcs> demands, boolean onPaths, boolean first) {
        this.instance = instance;
        whole = new IndependentPart(
                demands, IntStream.range(0, instance.tariffs()).toArray());
        PriceSpace own = first ? space : new PriceSpace(space.lower(), space.upper());
        single = onPaths ? SingleLevel.onPaths(instance, own, whole) : SingleLevel.onArcs(instance, own, whole);
        single.complete(Budget.unlimited());
        base = single.program();
        builder = base.toBuilder();
        integers = new ArrayList<>(single.integers());
        for (int column = 0; column < base.columnCount(); column++) {
            builder.setCost(column, base.cost(column) * instance.revenueUnit());
        }
        for (int tariff = 0; first && tariff < instance.tariffs(); tariff++) {
            addTariff(tariff);
        }
        for (Complementarity condition : single.conditions()) {
            if (Double.isFinite(condition.dualLimit())) {
                addSwitch(condition);
            } else {
                sets.add(new MpsModel.Sos1Set(
                        condition.name(),
                        List.of(
                                column("p_" + condition.name(), condition.primal()),
                                column("d_" + condition.name(), condition.dual()))));
            }
        }
    }

    /** Returns the model, which maximises. */
    MpsModel toMps() {
        return MpsModel.of(builder.build(), integers.stream().sorted().toList(), sets);
    }

    /** Returns the number of columns that {@link #solution} solves for. */
    int columnCount() {
        return base.columnCount();
    }

    double objectiveAt(double[] values) {
        return base.objectiveAt(values) * instance.revenueUnit();
    }

    /** Returns a value for every column that carries its demands on these routes: at given tariffs, or at the best that allow it. */
    Optional<double[]> solution(List<Route> routes, Optional<double[]> held, Budget budget) {
        RestrictedLp fixed = withFlowsFixed(routes);
        held.ifPresent(tariffs -> Arrays.stream(whole.tariffs())
                .forEach(tariff -> fixed.holdColumn(single.tariffColumn(tariff), tariffs[tariff])));
        return fixed.solve(budget).map(point -> {
            double[] values = Arrays.copyOf(point, point.length + derived.size());
            for (int i = 0; i < derived.size(); i++) {
                values[point.length + i] = derived.get(i).applyAsDouble(point);
            }
            return values;
        });
    }

    private void addTariff(int tariff) {
        int scaled = single.tariffColumn(tariff);
        double unit = instance.unit(tariff);
        double ownCost = instance.toNetwork(tariff, 0);
        String name = instance.isPrice(tariff)
                ? "price_" + (tariff - instance.network().leaderArcs().size() + 1)
                : "tariff_" + (instance.arcOfTariff(tariff) + 1);
        int own = builder.addColumn(name, 0, Double.POSITIVE_INFINITY, 0);
        builder.addRow(
                "unit_" + (instance.arcOfTariff(tariff) + 1), ownCost, ownCost, new int[] {own, scaled}, new double[] {
                    1, -unit
                });
        derived.add(point -> Math.max(0, point[scaled] * unit + ownCost));
    }

    private void addSwitch(Complementarity condition) {
        int on = builder.addColumn("b_" + condition.name(), 0, 1, 0);
        integers.add(on);
        derived.add(point -> distance(condition.primal(), point) > NEGLIGIBLE ? 1 : 0);
        int primal = slackRow("p_" + condition.name(), condition.primal(), 0, false);
        int dual = slackRow("d_" + condition.name(), condition.dual(), condition.dualLimit(), false);
        builder.addCoefficient(primal, on, -condition.primalLimit()).addCoefficient(dual, on, condition.dualLimit());
    }

    /** Returns a column that equals a slack. */
    private int column(String name, Slack slack) {
        if (!slack.ofRow() && !slack.toUpper()) {
            return slack.index();
        }
        int column = builder.addColumn(name, 0, Double.POSITIVE_INFINITY, 0);
        builder.addCoefficient(slackRow("is_" + name, slack, 0, true), column, -1);
        derived.add(point -> distance(slack, point) > NEGLIGIBLE ? distance(slack, point) : 0);
        return column;
    }

    /** Adds the row that a slack, with what the caller adds to it, is at most a limit or equal to it. */
    private int slackRow(String name, Slack slack, double limit, boolean equal) {
        double sign = slack.toUpper() ? -1 : 1;
        double right = limit + sign * slack.bound(base);
        int[] columns = slack.ofRow() ? base.row(slack.index()).indices() : new int[] {slack.index()};
        double[] values = slack.ofRow() ? base.row(slack.index()).values() : new double[] {1};
        return builder.addRow(
                name,
                equal ? right : Double.NEGATIVE_INFINITY,
                right,
                columns,
                Arrays.stream(values).map(value -> sign * value).toArray());
    }

    private double distance(Slack slack, double[] point) {
        double value = slack.ofRow() ? base.row(slack.index()).dot(point) : point[slack.index()];
        return slack.toUpper() ? slack.bound(base) - value : value - slack.bound(base);
    }

    /** Returns the LP that is left when the flows are given, and with them the multipliers that must be zero. */
    private RestrictedLp withFlowsFixed(List<Route> routes) {
        RestrictedLp fixed = new RestrictedLp(base);
        for (int demand = 0; demand < routes.size(); demand++) {
            Route route = routes.get(demand);
            Arrays.stream(single.shareColumns(demand))
                    .filter(column -> column != Instance.NONE)
                    .forEach(column -> fixed.holdColumn(column, 0));
            for (int i = 0; i < route.arcs().length; i++) {
                int column = single.shareColumn(demand, route.arcs()[i]);
                if (column != Instance.NONE) {
                    fixed.holdColumn(
                            column,
                            route.volumes()[i]
                                    / instance.volume(
                                            whole.usableArcs().get(demand).demand()));
                }
            }
        }
        for (Complementarity condition : single.conditions()) {
            if (distance(condition.primal(), fixed.point()) > NEGLIGIBLE) {
                Slack dual = condition.dual();
                if (dual.ofRow()) {
                    fixed.holdRow(dual.index(), dual.bound(base));
                } else {
                    fixed.holdColumn(dual.index(), dual.bound(base));
                }
            }
        }
        return fixed;
    }
}
