package org.dcbilevel.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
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
