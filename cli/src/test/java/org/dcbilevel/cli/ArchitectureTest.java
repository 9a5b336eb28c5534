package org.dcbilevel.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.dcbilevel.core.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dependencies between the modules. */
class ArchitectureTest {
    private static final List<String> MODULES = List.of("core", "lp", "dcsearch", "telecom", "bilevel", "cli");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.dcbilevel");

    private static String packagesOf(String module) {
        return "org.dcbilevel." + module + "..";
    }

    @ParameterizedTest
    @CsvSource({
        "core, core",
        "lp, lp core",
        "dcsearch, dcsearch core",
        "telecom, telecom dcsearch lp core",
        "bilevel, bilevel dcsearch lp core"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        String[] forbidden = MODULES.stream()
                .filter(other -> !List.of(allowed.split(" ")).contains(other))
                .map(ArchitectureTest::packagesOf)
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage(packagesOf(module))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lp", "telecom", "bilevel"})
    void internalPackagesStayInTheirModule(String module) {
        classes()
                .that()
                .resideInAPackage(packagesOf(module + ".internal"))
                .and()
                .resideOutsideOfPackage(packagesOf("telecom.internal.io"))
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAPackage(packagesOf(module))
                .check(PRODUCT);
    }

    /** The module telecom-io, whose packages lie among those of telecom. */
    private static final String[] FILES = {
        packagesOf("telecom.io"), packagesOf("telecom.topology"), packagesOf("telecom.internal.io")
    };

    @Test
    void onlyTheModuleOfFilesKnowsTheirLibraries() {
        noClasses()
                .that()
                .resideOutsideOfPackages(FILES)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "com.fasterxml..",
                        "de.siegmar..",
                        "org.apache.poi..",
                        "com.github.pjfanning..",
                        "org.dhatim..",
                        "org.unbescape..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCommandsUseTheModuleOfFiles() {
        noClasses()
                .that()
                .resideOutsideOfPackages(FILES)
                .and()
                .resideOutsideOfPackage(packagesOf("cli"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(FILES)
                .check(PRODUCT);
    }

    /** The sources of {@code bench} count too, though it is not on this class path. */
    @Test
    void noClassNameStandsTwice() throws IOException {
        try (Stream<Path> bench = Files.walk(TestData.root().resolve("bench/src/main/java"))) {
            Stream<String> benchmarks = bench.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".java"))
                    .map(name -> name.replace(".java", ""));
            Stream<String> product =
                    PRODUCT.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName);
            assertThat(Stream.concat(product, benchmarks).filter(name -> !name.equals("package-info")))
                    .isNotEmpty()
                    .doesNotHaveDuplicates();
        }
    }

    /** Loading POI takes longer than a small solve. */
    @Test
    void onlyTheReaderOfWorkbooksLoadsPoi() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.Workbook(Reader|Cells)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.poi..", "com.github.pjfanning..")
                .check(PRODUCT);
    }

    /** Java's module system refuses a package that two jars share. */
    @Test
    void noPackageIsSplitBetweenModules() {
        Map<String, Set<String>> homes = new HashMap<>();
        PRODUCT.forEach(type -> homes.computeIfAbsent(type.getPackageName(), name -> new HashSet<>())
                .add(type.getSource().orElseThrow().getUri().toString().replaceFirst("/org/dcbilevel/[^!]*$", "")));
        assertThat(homes)
                .isNotEmpty()
                .allSatisfy((name, places) -> assertThat(places).as(name).hasSize(1));
    }

    @Test
    void librariesNeitherPrintNorChooseALogger() {
        noClasses()
                .that()
                .resideOutsideOfPackage(packagesOf("cli"))
                .should(ACCESS_STANDARD_STREAMS)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage("ch.qos.logback..", "picocli..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheQpAdapterKnowsJOptimizer() {
        noClasses()
                .that()
                .resideOutsideOfPackage(packagesOf("lp.qp"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.joptimizer..", "cern..")
                .check(PRODUCT);
    }
}
