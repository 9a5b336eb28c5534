package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the guide's program outside the project's packages, so that it can reach only the public API. */
class ExtendingGuideTest {
    private static final double ROUNDING = 1e-8;

    @TempDir
    Path folder;

    @Test
    void theGuidesProgramFindsEquilibria() throws IOException, ReflectiveOperationException {
        try (URLClassLoader loader = compileGuide()) {
            Class<?> type = loader.loadClass("BimatrixGame");
            SplittableRandom random = new SplittableRandom(1);
            for (int game = 0; game < 20; game++) {
                double[][] a = payoffs(2 + game, 3 + game / 2, random);
                double[][] b = payoffs(3 + game / 2, 2 + game, random);
                Object problem =
                        type.getConstructor(double[][].class, double[][].class).newInstance(a, b);
                Optional<?> found = (Optional<?>) type.getMethod("equilibrium", RunOptions.class)
                        .invoke(problem, RunOptions.defaults().withThreads(2).withWorkLimit(400));
                Object play = found.orElseThrow();
                double[] x = (double[]) play.getClass().getMethod("x").invoke(play);
                double[] y = (double[]) play.getClass().getMethod("y").invoke(play);
                assertBestReply(a, x, y);
                assertBestReply(b, y, x);
            }
        }
    }

    private URLClassLoader compileGuide() throws IOException {
        Matcher block = Pattern.compile("```java\n([^`]*class BimatrixGame[^`]*)```")
                .matcher(Files.readString(TestData.root().resolve("docs/extending.md")));
        assertThat(block.find()).isTrue();
        assertThat(block.group(1)).doesNotContain(".internal.");
        Path source = Files.writeString(folder.resolve("BimatrixGame.java"), block.group(1));
        String[] arguments = {
            "-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path"), source.toString()
        };
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                .isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    }

    private static double[][] payoffs(int own, int other, SplittableRandom random) {
        return Stream.generate(() -> random.doubles(other).toArray()).limit(own).toArray(double[][]::new);
    }

    /** A mixed strategy is a best reply when it puts weight only on the pure strategies that earn most. */
    private static void assertBestReply(double[][] payoffs, double[] own, double[] other) {
        double[] earnings = Arrays.stream(payoffs)
                .mapToDouble(row -> IntStream.range(0, row.length)
                        .mapToDouble(j -> row[j] * other[j])
                        .sum())
                .toArray();
        double most = Arrays.stream(earnings).max().orElseThrow();
        assertThat(Arrays.stream(own).sum()).isCloseTo(1, within(ROUNDING));
        for (int i = 0; i < own.length; i++) {
            assertThat(own[i]).isGreaterThan(-ROUNDING);
            assertThat(own[i] * (most - earnings[i])).isLessThan(ROUNDING);
        }
    }
}
