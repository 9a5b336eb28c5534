package org.dcbilevel.lp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.dcbilevel.core.Status;
import org.junit.jupiter.api.Test;

class RationalSimplexTest {
    @Test
    void agreesWithVertexEnumeration() {
        for (int seed = 0; seed < 400; seed++) {
            LinearProgram program = RandomPrograms.tiny(new SplittableRandom(seed));
            VertexOracle.Answer expected = VertexOracle.solve(program);
            RationalSimplex.Answer exact = RationalSimplex.solve(program);
            assertEquals(expected.status(), exact.status(), "seed " + seed);
            if (exact.status() == Status.OPTIMAL) {
                double[] point = exact.point().stream()
                        .mapToDouble(Rational::doubleValue)
                        .toArray();
                assertEquals(expected.objective(), exact.objective().doubleValue(), 1e-9, "seed " + seed);
                assertEquals(expected.objective(), program.objectiveAt(point), 1e-9, "seed " + seed);
            }
        }
    }
}
