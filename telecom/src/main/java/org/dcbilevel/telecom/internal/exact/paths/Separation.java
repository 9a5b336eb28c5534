package org.dcbilevel.telecom.internal.exact.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.Tolerances;
import org.jspecify.annotations.Nullable;

/** Finds {@link PathCut}s that the point of a {@link PathLp} violates. It looks only at the paths of positive weight. For one thread. */
final class Separation {
    /** A layer must be below its tariff by this part of the range to be worth a column and a row. */
    private static final double LAYER_GAIN = 0.008;

    /** A path of positive weight that pays a tariff. */
    private record Payer(double cap, int demand, double weight) {}

    private final PathModel model;
    private final Propagation propagation;
    private final List<List<Payer>> payers = new ArrayList<>();

    /** For each variable, the most that the weights of the paths leave it. */
    private final double[] limits;

    private final PathCut.@Nullable Levels[] limiting;
    /** For each variable, the one that stands for it on a rival, and what that is above its least value. */
    private final int[] standIns;

    private final double[] rises;
    /** For each tariff, its layers for a unit of its range. */
    private final double[] layersPerUnit;

    private final BitSet wanted = new BitSet();

    Separation(PathModel model, Propagation propagation) {
        this.model = model;
        this.propagation = propagation;
        IntStream.range(0, model.space.size()).forEach(i -> payers.add(new ArrayList<>()));
        limits = new double[model.space.size() * (PathModel.LAYERS + 1)];
        standIns = new int[limits.length];
        rises = new double[limits.length];
        layersPerUnit = IntStream.range(0, model.space.size())
                .mapToDouble(tariff -> (PathModel.LAYERS + 1) / model.space.width(tariff))
                .toArray();
        limiting = new PathCut.Levels[model.space.size()];
    }

    /** Returns cuts whose violation, times a demand's volume, is above a threshold. */
    List<PathCut> cuts(PathLp lp, double threshold) {
        payers.forEach(List::clear);
        wanted.clear();
        for (int k = 0; k < model.demands; k++) {
            for (PathLp.Share share : lp.shares.get(k)) {
                int[] own = model.tariffs[share.path()];
                for (int i = 0; i < own.length; i++) {
                    payers.get(own[i])
                            .add(new Payer(
                                    Math.min(
                                            propagation.caps[share.path()][i],
                                            lp.domain.upper()[own[i]]),
                                    k,
                                    share.weight()));
                }
            }
        }
        IntStream.range(0, payers.size()).forEach(tariff -> findLimits(lp.domain, tariff));
        findStandIns(lp);
        List<PathCut> cuts = new ArrayList<>();
        for (int k = 0; k < model.demands; k++) {
            double least =
                    Math.max(threshold / model.volume[k], Tolerances.roundingError(1 + Math.abs(lp.payments[k])));
            addAtMost(lp, k, least, cuts);
            addAtLeast(lp, k, least, cuts);
        }
        double least =
                Math.max(threshold / Arrays.stream(model.volume).average().orElseThrow(), Tolerances.allowedError(1));
        for (int tariff = 0; tariff < payers.size(); tariff++) {
            addShapes(lp, tariff, least, cuts);
        }
        return cuts;
    }

    /** Ties together the layers of a tariff that are in the LP. One that is about to enter gets its limit from the start. */
    private void addShapes(PathLp lp, int tariff, double least, List<PathCut> cuts) {
        int before = PathCut.NONE;
        int last = PathCut.NONE;
        double lower = lp.domain.lower()[tariff];
        for (int layer = 1; layer <= PathModel.LAYERS + 1; layer++) {
            int variable = model.variable(tariff, layer % (PathModel.LAYERS + 1));
            double value = lp.value(variable);
            if (Double.isNaN(value)) {
                if (wanted.get(variable)) {
                    cuts.add(levels(lp, PathCut.NONE, variable));
                }
                continue;
            }
            if (last != PathCut.NONE
                    ? value - lp.value(last) > limits[variable] - limits[last] + least
                    : value > limits[variable] + least) {
                cuts.add(levels(lp, last, variable));
            }
            if (last != PathCut.NONE) {
                double from = before == PathCut.NONE ? lower : model.level(before, lp.domain);
                double base = before == PathCut.NONE ? lower : lp.value(before);
                double width = model.level(variable, lp.domain) - from;
                if (lp.value(last) > value + least) {
                    cuts.add(new PathCut.Shape(last, variable, variable));
                } else if (width > 0
                        && lp.value(last) + least
                                < base + (value - base) * (model.level(last, lp.domain) - from) / width) {
                    cuts.add(new PathCut.Shape(before, last, variable));
                }
            }
            before = last;
            last = variable;
        }
    }

    private PathCut levels(PathLp lp, int below, int variable) {
        PathCut.Levels all = limiting[model.tariffOf(variable)];
        if (all == null) {
            return new PathCut.Levels(below, variable, new double[0], new int[0]);
        }
        double bottom = below == PathCut.NONE ? Double.NEGATIVE_INFINITY : model.level(below, lp.domain);
        double top = model.level(variable, lp.domain);
        int from = (int) Math.max(
                0, Arrays.stream(all.levels()).filter(level -> level <= bottom).count() - 1);
        int to = (int) Math.max(
                from + 1,
                Arrays.stream(all.levels()).filter(level -> level < top).count());
        return new PathCut.Levels(
                below,
                variable,
                Arrays.copyOfRange(all.levels(), from, to),
                Arrays.copyOfRange(all.demands(), from, to));
    }

    /** Gives each level to the demand with most weight on paths that cap the tariff below it. */
    private void findLimits(NodeDomain domain, int tariff) {
        List<Payer> found = payers.get(tariff);
        found.sort(Comparator.comparingDouble(Payer::cap));
        for (int layer = 0; layer <= PathModel.LAYERS; layer++) {
            limits[model.variable(tariff, layer)] = model.level(model.variable(tariff, layer), domain);
        }
        double[] weights = new double[found.isEmpty() ? 0 : model.demands];
        double[] levels = new double[found.size()];
        int[] demands = new int[found.size()];
        int count = 0;
        double heaviest = 0;
        for (Payer next : found) {
            weights[next.demand] += next.weight;
            if (weights[next.demand] > heaviest + PathLp.TINY && next.cap < domain.upper()[tariff]) {
                for (int layer = 0; layer <= PathModel.LAYERS; layer++) {
                    int variable = model.variable(tariff, layer);
                    limits[variable] -=
                            (weights[next.demand] - heaviest) * Math.max(0, model.level(variable, domain) - next.cap);
                }
                heaviest = weights[next.demand];
                if (count == 0 || demands[count - 1] != next.demand) {
                    levels[count] = next.cap;
                    demands[count++] = next.demand;
                }
            }
        }
        limiting[tariff] = count == 0
                ? null
                : new PathCut.Levels(PathCut.NONE, tariff, Arrays.copyOf(levels, count), Arrays.copyOf(demands, count));
    }

    /** Returns the weight of a demand's paths on a tariff, times what their caps are above a level; with none, the weight alone. */
    private double above(int demand, int tariff, double level) {
        double sum = 0;
        for (Payer payer : payers.get(tariff)) {
            sum += payer.demand == demand
                    ? payer.weight * (Double.isNaN(level) ? 1 : Math.max(0, payer.cap - level))
                    : 0;
        }
        return sum;
    }

    private void addAtLeast(PathLp lp, int demand, double least, List<PathCut> cuts) {
        IntStream.Builder set = IntStream.builder();
        double payment = 0;
        for (int tariff : paid(lp, demand)) {
            double use = above(demand, tariff, Double.NaN);
            double low = lp.domain.lower()[tariff] * use;
            double high = Double.NEGATIVE_INFINITY;
            int best = tariff;
            for (int layer = 0; layer <= PathModel.LAYERS; layer++) {
                int variable = model.variable(tariff, layer);
                double own = lp.value(variable) - model.level(variable, lp.domain) * (1 - use);
                if (own > high + PathLp.TINY) {
                    high = own;
                    best = variable;
                }
            }
            payment += Math.max(low, high);
            if (high > low + PathLp.TINY || use > 1 - PathLp.TINY) {
                set.add(best);
            }
        }
        if (payment > lp.payments[demand] + least) {
            cuts.add(new PathCut.AtLeast(demand, set.build().toArray()));
        }
    }

    private int[] paid(PathLp lp, int demand) {
        return lp.shares.get(demand).stream()
                .flatMapToInt(share -> Arrays.stream(model.tariffs[share.path()]))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Tries two sets: the tariffs of the cheapest rival, and those of the demand's own paths that are below their mean caps. */
    private void addAtMost(PathLp lp, int demand, double least, List<PathCut> cuts) {
        int fallback = propagation.fallbacks[demand];
        double dearest = 0;
        for (PathLp.Share share : lp.shares.get(demand)) {
            dearest = Math.max(
                    dearest,
                    model.cost[share.path()]
                            + Arrays.stream(propagation.caps[share.path()]).sum());
        }
        double ceiling = Math.min(dearest, model.length(fallback, lp.domain.upper()));
        int cheapest = cheapest(lp, demand, ceiling);
        double room = ceiling - model.length(cheapest, lp.domain.lower());
        int[] ofRival = Arrays.stream(model.tariffs[cheapest])
                .map(tariff -> standIns[cutOff(lp.domain, tariff, room)])
                .sorted()
                .toArray();
        int[] ofOwn = Arrays.stream(paid(lp, demand))
                .map(tariff -> leastPayment(lp, demand, tariff))
                .filter(variable -> variable >= 0)
                .sorted()
                .toArray();
        for (int[] set : Arrays.equals(ofRival, ofOwn) ? List.of(ofRival) : List.of(ofRival, ofOwn)) {
            PathCut cut = new PathCut.AtMost(demand, set, new int[] {cheapest, fallback});
            if (violation(lp, cut) > least) {
                cuts.add(cut);
                Arrays.stream(set).forEach(wanted::set);
            }
        }
    }

    /** Returns the variable that limits a demand's payment of a tariff most, or -1 if its caps alone do. */
    private int leastPayment(PathLp lp, int demand, int tariff) {
        double lower = lp.domain.lower()[tariff];
        double least = lower + above(demand, tariff, lower) + PathLp.TINY;
        int best = -1;
        for (int layer = 0; layer <= PathModel.LAYERS; layer++) {
            int variable = model.variable(tariff, layer);
            double payment = value(lp, variable)
                    + above(demand, tariff, model.level(variable, lp.domain))
                    + (layer == 0 ? 0 : leastGain(lp, variable));
            if (payment < least) {
                least = payment;
                best = variable;
            }
        }
        return best;
    }

    private double leastGain(PathLp lp, int variable) {
        int tariff = model.tariffOf(variable);
        return (Double.isNaN(lp.value(variable)) ? LAYER_GAIN : LAYER_GAIN / 10)
                        * (lp.domain.upper()[tariff] - lp.domain.lower()[tariff])
                + PathLp.TINY;
    }

    /** Returns the variable for a rival's tariff that counts only up to some room above its least value. */
    private int cutOff(NodeDomain domain, int tariff, double room) {
        double layers = (domain.lower()[tariff] + room - model.space.lower()[tariff]) * layersPerUnit[tariff];
        return layers <= PathModel.LAYERS ? model.variable(tariff, Math.max(1, (int) Math.ceil(layers))) : tariff;
    }

    /** A layer stands for itself only if it is notably below its tariff. */
    private void findStandIns(PathLp lp) {
        for (int variable = 0; variable < standIns.length; variable++) {
            int tariff = model.tariffOf(variable);
            standIns[variable] = value(lp, variable) + leastGain(lp, variable) < lp.tariffs[tariff] ? variable : tariff;
            rises[variable] = value(lp, standIns[variable]) - lp.domain.lower()[tariff];
        }
    }

    private double value(PathLp lp, int variable) {
        double held = lp.value(variable);
        return Double.isNaN(held) ? limits[variable] : held;
    }

    private double violation(PathLp lp, PathCut cut) {
        PathCut.Row row = cut.in(model, lp.domain, propagation.caps);
        double sum = row.payment() * lp.payments[cut.demand()] - row.limit();
        for (int variable : row.variables()) {
            sum -= value(lp, variable);
        }
        for (PathLp.Share share : lp.shares.get(cut.demand())) {
            sum += share.weight() * row.weight().of(share.path());
        }
        return sum;
    }

    private int cheapest(PathLp lp, int demand, double ceiling) {
        int best = propagation.fallbacks[demand];
        double least = Double.POSITIVE_INFINITY;
        for (int path : propagation.rivals[demand]) {
            double length = propagation.lowest[path];
            double room = ceiling - length;
            int[] own = model.tariffs[path];
            for (int i = 0; i < own.length && length < least; i++) {
                length += rises[cutOff(lp.domain, own[i], room)];
            }
            if (length < least) {
                least = length;
                best = path;
            }
        }
        return best;
    }
}
