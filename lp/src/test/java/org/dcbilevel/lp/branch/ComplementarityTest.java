package org.dcbilevel.lp.branch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dcbilevel.core.Budget;
import org.dcbilevel.core.Run;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.Sense;
import org.dcbilevel.lp.SimplexSolver;
import org.junit.jupiter.api.Test;

class ComplementarityTest {
    private static final int COLUMNS = 5;
    private static final int LARGEST = 3;
    private static final double TOLERANCE = 1e-7;
    private static final List<Integer> INTEGERS = List.of(0, 4);
    private static final List<Pair> PAIRS = List.of(
            new Pair(Slack.columnLower(0), Slack.columnLower(1)),
            new Pair(Slack.rowUpper(0), Slack.columnUpper(2)),
            new Pair(Slack.rowLower(1), Slack.columnLower(3)));

    @Test
    void pairsAndIntegersAgreeWithEnumeration() {
        Set<Status> seen = new HashSet<>();
        for (int seed = 0; seed < 80; seed++) {
            LinearProgram program = draw(new SplittableRandom(seed));
            Proof proof = prove(
                    program,
                    point -> meetsAll(program, point)
                            ? OptionalDouble.of(program.objectiveAt(point))
                            : OptionalDouble.empty());
            double expected = enumerate(program);
            assertThat(proof.status()).isEqualTo(Double.isFinite(expected) ? Status.OPTIMAL : Status.INFEASIBLE);
            assertThat(proof.value()).as("seed %d", seed).isCloseTo(expected, within(1e-5));
            seen.add(proof.status());
        }
        assertThat(seen).hasSize(2);
    }

    @Test
    void rejectedPointsLeaveAGapAndNoFalseProof() {
        for (int seed = 0; seed < 20; seed++) {
            LinearProgram program = draw(new SplittableRandom(seed));
            double expected = enumerate(program);
            Proof proof = prove(program, point -> OptionalDouble.empty());
            assertThat(proof.status()).isEqualTo(Double.isFinite(expected) ? Status.UNKNOWN : Status.INFEASIBLE);
            assertThat(proof.bound()).isGreaterThanOrEqualTo(expected - TOLERANCE);
        }
    }

    private static Proof prove(LinearProgram program, Verifier verifier) {
        return new BranchAndBound<>(BranchAndCut.builder(program, verifier)
                        .pairs(PAIRS)
                        .integers(INTEGERS)
                        .build(Budget.unlimited()))
                .explore(Run.start(RunOptions.defaults().withWorkLimit(10_000)));
    }

    private static LinearProgram draw(SplittableRandom random) {
        LinearProgram.Builder builder = LinearProgram.builder().sense(Sense.MAXIMIZE);
        for (int j = 0; j < COLUMNS; j++) {
            builder.addColumn(0, LARGEST, random.nextInt(-2, 6));
        }
        for (int i = 0; i < 4; i++) {
            double lower = random.nextInt(-5, 5);
            builder.addRow(
                    lower,
                    lower + random.nextInt(1, 9),
                    IntStream.range(0, COLUMNS).toArray(),
                    random.ints(COLUMNS, -4, 5).asDoubleStream().toArray());
        }
        return builder.build();
    }

    private static boolean meetsAll(LinearProgram program, double[] point) {
        Predicate<Slack> zero = slack ->
                Math.abs(slack.rate(point, program) * (slack.toUpper() ? -1 : 1) - slack.bound(program)) <= TOLERANCE;
        return PAIRS.stream().allMatch(pair -> zero.test(pair.first()) || zero.test(pair.second()))
                && INTEGERS.stream().allMatch(j -> Math.abs(point[j] - Math.rint(point[j])) <= TOLERANCE);
    }

    private static double enumerate(LinearProgram program) {
        double best = Double.NEGATIVE_INFINITY;
        for (int pattern = 0; pattern < (LARGEST + 1) * (LARGEST + 1) << PAIRS.size(); pattern++) {
            LinearProgram.Builder fixed = program.toBuilder();
            for (int i = 0; i < PAIRS.size(); i++) {
                Slack slack = (pattern >> i & 1) == 0
                        ? PAIRS.get(i).first()
                        : PAIRS.get(i).second();
                double bound = slack.bound(program);
                if (slack.ofRow()) {
                    fixed.setRowBounds(slack.index(), bound, bound);
                } else {
                    fixed.setColumnBounds(slack.index(), bound, bound);
                }
            }
            int digits = pattern >> PAIRS.size();
            for (int column : INTEGERS) {
                int value = digits % (LARGEST + 1);
                fixed.addRow(value, value, new int[] {column}, new double[] {1});
                digits /= LARGEST + 1;
            }
            best = Math.max(best, SimplexSolver.solve(fixed.build()).objective().orElse(best));
        }
        return best;
    }
}
