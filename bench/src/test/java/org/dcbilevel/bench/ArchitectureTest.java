package org.dcbilevel.bench;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.dcbilevel.bench.search.MoveBenchmark;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** A single move has no public entry point, so its microbenchmark is the one exception. */
    @Test
    void measurementsUseTheProductAsAUserWould() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(MoveBenchmark.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.dcbilevel..internal..", "org.dcbilevel.cli..")
                .check(new ClassFileImporter()
                        .withImportOption(new ImportOption.DoNotIncludeTests())
                        .importPackages("org.dcbilevel.bench"));
    }
}
