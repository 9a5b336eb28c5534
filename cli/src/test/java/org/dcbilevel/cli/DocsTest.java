package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Does what the manual says. Of each page, the lines of {@code sh} blocks that start with {@code ./dcbilevel} and all
 * {@code java} and {@code python} blocks run in order, in a folder that holds a copy of the examples. Each line of an {@code output}
 * block must be a line that the block before it printed. Commands and Java run in this JVM, since starting one for each
 * takes far longer than they do. So the folder is the working directory, which the build sets apart for that.
 */
class DocsTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*(?: \\S+)?)\\R(.*?)^ *```");
    private static final Pattern CODE_SPAN = Pattern.compile("`[^`\\n]*`");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)[^)]*\\)");
    private static final Pattern RUNNABLE = Pattern.compile("(?m)^ *(```java$|```python$|\\./dcbilevel)");
    private static final Pattern MAIN_CLASS = Pattern.compile("(?m)^(?:public )?(?:final )?class (\\w+)");
    private static final Pattern REDIRECTION = Pattern.compile("[|<>&;]");
    private static final String WORKING_DIRECTORY = ".*/cli/target/manual-\\d+";
    private static final int PATIENCE_SECONDS = 180;

    private final Path folder = Path.of("").toAbsolutePath();

    static List<String> pages() throws IOException {
        try (Stream<Path> docs = Files.list(TestData.root().resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CHANGELOG.md"),
                            docs.map(page -> "docs/" + page.getFileName())
                                    .filter(page -> page.endsWith(".md"))
                                    .sorted())
                    .toList();
        }
    }

    static List<String> pagesThatRun() throws IOException {
        List<String> found = new ArrayList<>();
        for (String page : pages()) {
            if (RUNNABLE.matcher(Files.readString(TestData.root().resolve(page)))
                    .find()) {
                found.add(page);
            }
        }
        return found;
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadToFiles(String name) throws IOException {
        Path page = TestData.root().resolve(name);
        assertThat(linksOf(Files.readString(page)))
                .filteredOn(target -> !Files.exists(page.resolveSibling(target)))
                .isEmpty();
    }

    @Test
    void codeHoldsNoLinksButMayBeTheirText() {
        assertThat(linksOf("`[gh](30|40)` and [`solve`](commands.md#solve)\n```sh\n[a](b)\n```\n[x](y.md)"))
                .containsExactly("commands.md", "y.md");
    }

    private static List<String> linksOf(String page) {
        String prose = CODE_SPAN.matcher(BLOCK.matcher(page).replaceAll("")).replaceAll("");
        return LINK.matcher(prose).results().map(link -> link.group(1)).toList();
    }

    @ParameterizedTest
    @MethodSource("pagesThatRun")
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "the commands are written for a POSIX shell")
    void commandsAndCodeRun(String page, @TempDir Path classes) throws Exception {
        prepareFolder();
        Matcher block = BLOCK.matcher(Files.readString(TestData.root().resolve(page)));
        StringBuilder printed = new StringBuilder();
        while (block.find()) {
            if (block.group(1).equals("output")) {
                assertThat(printed.toString().lines().map(String::strip))
                        .containsSubsequence(block.group(2)
                                .lines()
                                .map(String::strip)
                                .filter(line -> !line.isEmpty())
                                .toList());
            }
            printed.setLength(0);
            if (block.group(1).equals("java")) {
                printed.append(runJava(asProgram(block.group(2)), classes));
            } else if (block.group(1).startsWith("csv ")) {
                Files.writeString(folder.resolve(block.group(1).substring("csv ".length())), block.group(2));
            } else if (block.group(1).equals("python")) {
                Files.writeString(folder.resolve("snippet.py"), block.group(2));
                Programs.find("python3");
                TestData.require(
                        !block.group(2).contains("pandas")
                                || run("python3 -c 'import pandas' 2>/dev/null || echo absent")
                                        .isBlank(),
                        "python3 has no pandas");
                printed.append(run("python3 snippet.py"));
            } else if (block.group(1).equals("sh")) {
                for (String line : block.group(2)
                        .replace("\\\n", " ")
                        .lines()
                        .map(String::strip)
                        .toList()) {
                    if (line.startsWith("./dcbilevel")) {
                        printed.append(runCommand(line));
                    }
                }
            }
        }
    }

    /** The real launcher would start a second build inside this one. */
    private void prepareFolder() throws IOException {
        assertThat(folder.toString())
                .as("the working directory, which is emptied")
                .matches(WORKING_DIRECTORY);
        try (Stream<Path> left = Files.walk(folder)) {
            for (Path file : left.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
        Path launcher = Files.writeString(
                folder.resolve("dcbilevel"), "#!/bin/sh\nexec \"$JAVA\" " + Main.class.getName() + " \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        try (Stream<Path> examples = Files.walk(TestData.root().resolve("examples"))) {
            for (Path example : examples.toList()) {
                Files.copy(example, folder.resolve(TestData.root().relativize(example)));
            }
        }
    }

    /** A block is a whole program, or imports and then statements. */
    private static String asProgram(String code) {
        if (code.contains("void main(")) {
            return code;
        }
        Map<Boolean, String> parts = code.lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        return parts.get(true) + "\nclass Snippet { public static void main(String[] args) throws Exception {\n"
                + parts.get(false) + "\n} }";
    }

    /** The shell splits the words and expands their patterns. */
    private String runCommand(String line) throws IOException, InterruptedException {
        if (REDIRECTION.matcher(line).find()) {
            return run(line);
        }
        String[] words = run("printf '%s\\0' " + line).split("\0");
        Invocation call = Invocation.of((Object[]) Arrays.copyOfRange(words, 1, words.length));
        assertThat(call.status()).as("%s%n%s", line, call.err()).isZero();
        return call.err() + call.out();
    }

    private static String runJava(String program, Path classes) throws Exception {
        String name =
                MAIN_CLASS.matcher(program).results().findFirst().orElseThrow().group(1);
        Path source = Files.writeString(classes.resolve(name + ".java"), program);
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        printed,
                        printed,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        Invocation.CLASS_PATH,
                        source.toString());
        assertThat(status).as(printed.toString(StandardCharsets.UTF_8)).isZero();
        PrintStream out = System.out;
        Locale locale = Locale.getDefault();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
            Locale.setDefault(Locale.ENGLISH);
            Method main = loader.loadClass(name).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
        } finally {
            System.setOut(out);
            Locale.setDefault(locale);
        }
        return printed.toString(StandardCharsets.UTF_8);
    }

    private String run(String command) throws IOException, InterruptedException {
        Path log = folder.resolve(".log");
        ProcessBuilder shell = new ProcessBuilder("sh", "-c", command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        shell.environment()
                .putAll(Map.of(
                        "JAVA",
                        Invocation.JAVA,
                        "CLASSPATH",
                        Invocation.CLASS_PATH,
                        "JDK_JAVA_OPTIONS",
                        "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.language=en -Dfile.encoding=UTF-8"));
        Process process = shell.start();
        try {
            assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS))
                    .as("%s ends", command)
                    .isTrue();
            assertThat(process.exitValue())
                    .as("%s%n%s", command, Files.readString(log))
                    .isZero();
            return Files.readString(log);
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }
}
