package org.dcbilevel.lp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dcbilevel.core.Budget;
import org.dcbilevel.lp.LinearProgram;
import org.dcbilevel.lp.mps.MpsModel.QuadraticEntry;
import org.junit.jupiter.api.Test;

/** The library as a user gets it who does not add the optional dependency. */
class WithoutJOptimizerTest {
    /** Minimises x² - 4x by the method of this name. */
    public static final class Parabola implements ToDoubleFunction<String> {
        @Override
        public double applyAsDouble(String method) {
            LinearProgram.Builder program = LinearProgram.builder();
            program.addColumn(0, 10, -4);
            return new QpSolver(
                            QuadraticProgram.of(program.build(), List.of(new QuadraticEntry(0, 0, 2))),
                            QpMethod.valueOf(method))
                    .solve(1e-8, Budget.unlimited())
                    .solution()
                    .orElseThrow()
                    .objective();
        }
    }

    @Test
    void onlyItsOwnMethodNeedsItAndNamesTheArtifact() throws Exception {
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            if (!entry.contains("joptimizer") && !entry.contains("jcl-over-slf4j")) {
                classPath.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            @SuppressWarnings("unchecked")
            ToDoubleFunction<String> parabola = (ToDoubleFunction<String>)
                    loader.loadClass(Parabola.class.getName()).getConstructor().newInstance();

            assertThat(parabola.applyAsDouble("INTERIOR_POINT")).isBetween(-4.0001, -3.9999);
            assertThatIllegalStateException()
                    .isThrownBy(() -> parabola.applyAsDouble("JOPTIMIZER"))
                    .withMessageContaining("com.joptimizer:joptimizer:5.0.0");
        }
    }
}
