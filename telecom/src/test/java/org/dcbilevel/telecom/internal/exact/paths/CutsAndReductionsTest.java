package org.dcbilevel.telecom.internal.exact.paths;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LpStatus;
import org.dcbilevel.telecom.RingNetworks;
import org.dcbilevel.telecom.internal.graph.ShortestPaths;
import org.dcbilevel.telecom.internal.model.Instance;
import org.dcbilevel.telecom.internal.model.PriceSpace;
import org.dcbilevel.telecom.internal.presolve.IndependentPart;
import org.dcbilevel.telecom.internal.presolve.Presolve;
import org.dcbilevel.telecom.internal.presolve.TariffCaps;
import org.dcbilevel.telecom.internal.presolve.UsableArcs;
import org.junit.jupiter.api.Test;

/**
 * No cut and no reduction may remove a solution. A solution is some allowed tariffs with a cheapest path for each demand,
 * found by trying all. Each is put into a random node that holds it.
 */
class CutsAndReductionsTest {
    private static final int NETWORKS = Integer.getInteger("networks", 24);
    private static final int SOLUTIONS = 25;
    private static final double ERROR = 1e-7;

    private record Case(
            Instance instance, IndependentPart part, PathModel model, double[] tariffs, int[] taken, Random random) {
        double payment(int demand) {
            return model.length(taken[demand], tariffs) - model.cost[taken[demand]];
        }

        double earnings() {
            return IntStream.range(0, model.demands)
                    .mapToDouble(k -> model.volume[k] * payment(k))
                    .sum();
        }

        NodeDomain node() {
            NodeDomain node = NodeDomain.whole(model);
            for (int i = 0; i < tariffs.length; i++) {
                node.lower()[i] += random.nextInt(4) / 3.0 * (tariffs[i] - node.lower()[i]);
                node.upper()[i] -= random.nextInt(4) / 3.0 * (node.upper()[i] - tariffs[i]);
            }
            IntStream.range(0, model.paths())
                    .filter(path -> random.nextInt(4) == 0 && taken[model.demandOf[path]] != path)
                    .forEach(node.open()::clear);
            return node;
        }

        int anyPath(int demand) {
            return random.nextInt(model.first[demand], model.first[demand + 1]);
        }

        int[] anySet(int demand) {
            return Arrays.stream(model.tariffsOf[demand])
                    .filter(tariff -> random.nextBoolean())
                    .map(tariff -> model.variable(tariff, random.nextInt(PathModel.LAYERS + 1)))
                    .toArray();
        }

        /** Returns three variables of one tariff by rising level, of which the first may be none. */
        int[] anyLayers() {
            int tariff = random.nextInt(tariffs.length);
            return random.ints(0, PathModel.LAYERS + 2)
                    .distinct()
                    .limit(3)
                    .sorted()
                    .map(layer -> layer == 0 ? PathCut.NONE : model.variable(tariff, layer % (PathModel.LAYERS + 1)))
                    .toArray();
        }

        double violation(PathCut cut, NodeDomain node, double[][] caps) {
            PathCut.Row row = cut.in(model, node, caps);
            double sum = cut.demand() == PathCut.MANY ? 0 : row.payment() * payment(cut.demand());
            for (int i = 0; i < row.variables().length; i++) {
                int variable = row.variables()[i];
                sum += row.factors()[i] * Math.min(tariffs[model.tariffOf(variable)], model.level(variable, node));
            }
            for (int demand : row.demands()) {
                sum += row.weight().of(taken[demand]);
            }
            return sum - row.limit();
        }
    }

    private static Stream<Case> cases() {
        return LongStream.range(0, NETWORKS).boxed().flatMap(seed -> {
            Instance instance = Instance.of(RingNetworks.of(seed));
            PriceSpace space = new Presolve(instance, Presolve.untimed()).space(Presolve.untimed());
            TariffCaps caps = new TariffCaps(instance, space);
            List<UsableArcs> usable = IntStream.range(0, instance.demands())
                    .mapToObj(k -> UsableArcs.of(instance, space, caps, k))
                    .toList();
            Random random = new Random(seed);
            return IndependentPart.split(instance, space, usable).stream().flatMap(part -> {
                PathModel model = new PathModel(instance, space, part);
                assertThat(model.complete(1, Budget.unlimited())).isTrue();
                return Stream.generate(() -> solution(instance, part, model, random))
                        .limit(SOLUTIONS);
            });
        });
    }

    /** Whole tariffs make ties, which go any way. */
    private static Case solution(Instance instance, IndependentPart part, PathModel model, Random random) {
        double[] drawn = IntStream.range(0, model.space.size())
                .mapToDouble(i -> model.space.lower()[i] + random.nextDouble() * model.space.width(i))
                .map(tariff -> Math.rint(tariff * instance.costUnit()) / instance.costUnit())
                .toArray();
        double[] tariffs = model.space.project(drawn);
        int[] taken = new int[model.demands];
        for (int k = 0; k < model.demands; k++) {
            int[] all = IntStream.range(model.first[k], model.first[k + 1]).toArray();
            double least = Arrays.stream(all)
                    .mapToDouble(path -> model.length(path, tariffs))
                    .min()
                    .orElseThrow();
            int[] cheapest = Arrays.stream(all)
                    .filter(path -> model.length(path, tariffs) <= least + 1e-12)
                    .toArray();
            taken[k] = cheapest[random.nextInt(cheapest.length)];
        }
        return new Case(instance, part, model, tariffs, taken, random);
    }

    /** Checks random cuts of one kind, of which some must be tight lest the check be idle. */
    private static void holds(Function<Case, PathCut> kind) {
        double worst = cases().flatMapToDouble(solution -> {
                    Propagation propagation = new Propagation(solution.model);
                    NodeDomain node = solution.node();
                    assertThat(propagation.narrow(node)).isTrue();
                    return Stream.generate(() -> kind.apply(solution))
                            .limit(40)
                            .mapToDouble(cut -> solution.violation(cut, node, propagation.caps));
                })
                .max()
                .orElseThrow();
        assertThat(worst).isCloseTo(0, within(ERROR));
    }

    @Test
    void upperLimitsOnPaymentsHold() {
        holds(solution -> {
            int k = solution.random.nextInt(solution.model.demands);
            return new PathCut.AtMost(k, solution.anySet(k), new int[] {solution.anyPath(k), solution.anyPath(k)});
        });
    }

    @Test
    void lowerLimitsOnPaymentsHold() {
        holds(solution -> {
            int k = solution.random.nextInt(solution.model.demands);
            return new PathCut.AtLeast(k, solution.anySet(k));
        });
    }

    @Test
    void mixingCutsHold() {
        holds(solution -> {
            int[] layers = solution.anyLayers();
            PriceSpace space = solution.model.space;
            int tariff = solution.model.tariffOf(layers[2]);
            double[] levels = solution.random
                    .doubles(3)
                    .map(part -> space.lower()[tariff] + part * space.width(tariff))
                    .sorted()
                    .toArray();
            int[] demands = solution.random.ints(3, 0, solution.model.demands).toArray();
            return new PathCut.Levels(layers[0], layers[2], levels, demands);
        });
    }

    @Test
    void cutsOnTheShapeOfLayersHold() {
        holds(solution -> {
            int[] layers = solution.anyLayers();
            return solution.random.nextBoolean()
                    ? new PathCut.Shape(layers[0], layers[1], layers[2])
                    : new PathCut.Shape(layers[1], layers[2], layers[2]);
        });
    }

    @Test
    void theListedPathsHoldAShortestPathOfTheWholeNetwork() {
        cases().forEach(solution -> {
            Instance instance = solution.instance;
            double[] all = instance.space().anyPoint();
            IntStream.range(0, solution.tariffs.length)
                    .forEach(i -> all[solution.part.tariffs()[i]] = solution.tariffs[i]);
            double[] lengths = IntStream.range(0, instance.graph().arcs())
                    .mapToDouble(arc -> instance.cost(arc)
                            + (instance.tariffOfArc(arc) == Instance.NONE ? 0 : all[instance.tariffOfArc(arc)]))
                    .toArray();
            // Merged demands differ in their costs, but not in what the tariffs add to those.
            double[] lowest = instance.lengths(IntStream.range(0, all.length)
                    .mapToDouble(i -> Arrays.binarySearch(solution.part.tariffs(), i) < 0
                            ? all[i]
                            : instance.space().lower()[i])
                    .toArray());
            ShortestPaths paths = new ShortestPaths(instance.graph());
            double inNetwork = Arrays.stream(solution.part.demands())
                    .mapToDouble(k -> instance.volume(k)
                            * (paths.between(instance.origin(k), instance.destination(k), lengths)
                                    - paths.between(instance.origin(k), instance.destination(k), lowest)))
                    .sum();
            PathModel model = solution.model;
            double inModel = IntStream.range(0, model.demands)
                    .mapToDouble(k -> model.volume[k]
                            * (model.length(solution.taken[k], solution.tariffs)
                                    - IntStream.range(model.first[k], model.first[k + 1])
                                            .mapToDouble(path -> model.length(path, model.space.lower()))
                                            .min()
                                            .orElseThrow()))
                    .sum();
            assertThat(inModel).isCloseTo(inNetwork, within(ERROR));
        });
    }

    @Test
    void propagationClosesPathsAndKeepsTheSolution() {
        int closed = cases().mapToInt(solution -> {
                    Propagation propagation = new Propagation(solution.model);
                    NodeDomain node = solution.node();
                    int open = node.open().cardinality();
                    assertThat(propagation.narrow(node)).isTrue();
                    for (int i = 0; i < solution.tariffs.length; i++) {
                        assertThat(solution.tariffs[i]).isBetween(node.lower()[i] - ERROR, node.upper()[i] + ERROR);
                    }
                    for (int path : solution.taken) {
                        assertThat(node.open().get(path)).isTrue();
                        int[] own = solution.model.tariffs[path];
                        IntStream.range(0, own.length)
                                .forEach(i -> assertThat(solution.tariffs[own[i]])
                                        .isLessThan(propagation.caps[path][i] + ERROR));
                    }
                    return open - node.open().cardinality();
                })
                .sum();
        assertThat(closed).isPositive();
    }

    @Test
    void separatedCutsTheLagrangianAndItsClosedPathsKeepTheSolution() {
        List<PathCut> separated = new ArrayList<>();
        List<Double> closed = new ArrayList<>();
        cases().forEach(solution -> {
            PathModel model = solution.model;
            Propagation propagation = new Propagation(model);
            NodeDomain node = solution.node();
            propagation.narrow(node);
            PathLp lp =
                    new PathLp(model, propagation, node, PathLp.Start.COLD, 100, new PathScores(model, propagation));
            Separation separation = new Separation(model, propagation);
            for (int round = 0; round < 6; round++) {
                assertThat(lp.solve(Budget.unlimited())).isEqualTo(LpStatus.OPTIMAL);
                double bound = lp.bound();
                assertThat(bound).isGreaterThan(solution.earnings() - ERROR);
                closed.add(lp.closePaths(bound, solution.earnings() - ERROR));
                assertThat(Arrays.stream(solution.taken)).allMatch(node.open()::get);
                List<PathCut> cuts = separation.cuts(lp, 0);
                assertThat(cuts).allMatch(cut -> solution.violation(cut, node, propagation.caps) < ERROR);
                lp.price();
                cuts.forEach(lp::addCut);
                separated.addAll(cuts);
            }
        });
        assertThat(separated)
                .hasAtLeastOneElementOfType(PathCut.AtMost.class)
                .hasAtLeastOneElementOfType(PathCut.Levels.class);
        assertThat(closed).anyMatch(Double::isFinite);
    }
}
