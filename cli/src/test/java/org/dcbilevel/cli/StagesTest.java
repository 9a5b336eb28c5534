package org.dcbilevel.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;

/** The order of the stages inside {@code telecom} and {@code bilevel}. */
class StagesTest {
    private static final String ROOT = "org.dcbilevel.telecom.";

    /** Patterns of class names, from the lowest stage up. The root package's classes are placed one by one. */
    private static final List<String> STAGES = List.of(
            "Network|Node|Arc|Congestion|Objective|Demand|Price|Rule|TariffRange|Quantities|Ties|Method|CostError|Estimate|Flow|Response",
            "internal.model..*|PriceList|SafeTariffs",
            "internal.graph..*",
            "internal.follower..*",
            "internal.equilibrium..*|Follower",
            "internal.scenario..*|Sensitivity",
            "internal.presolve..*",
            "internal.heuristic..*",
            "internal.tolls..*",
            "internal.robust..*",
            "internal.formulation..*",
            "internal.exact..*",
            "paper..*|SolveOptions",
            "internal.solve..*",
            "internal.explain..*",
            "TariffSolver|TariffResult|TariffMilp|Explanation",
            "internal.(io|random)..*",
            "(io|topology|generate)[.].*");

    private static final JavaClasses TELECOM = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("package-info"))
            .importPackages("org.dcbilevel.telecom");

    private static int stage(JavaClass type) {
        String name = type.getName().substring(ROOT.length()).replaceFirst("[$].*", "");
        return IntStream.range(0, STAGES.size())
                .filter(stage -> name.matches(STAGES.get(stage)))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " belongs to no stage"));
    }

    @Test
    void aStageUsesOnlyThoseBeforeIt() {
        assertThat(TELECOM).isNotEmpty();
        for (JavaClass type : TELECOM) {
            int own = stage(type);
            assertThat(type.getDirectDependenciesFromSelf())
                    .filteredOn(use -> {
                        JavaClass target = use.getTargetClass().getBaseComponentType();
                        return target.getName().startsWith(ROOT) && stage(target) > own;
                    })
                    .isEmpty();
        }
    }

    @Test
    void aPackageOfBilevelUsesOnlyThoseBeforeIt() {
        String root = "org.dcbilevel.bilevel.internal";
        List<String> order = Stream.of(
                        "graph text calculus model io kkt follower proof search convex level nlp nonlinear solve"
                                .split(" "))
                .map(name -> root + "." + name)
                .toList();
        JavaClasses classes = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(root);
        assertThat(classes).extracting(JavaClass::getPackageName).hasSameElementsAs(order);
        for (JavaClass type : classes) {
            int own = order.indexOf(type.getPackageName());
            assertThat(type.getDirectDependenciesFromSelf())
                    .filteredOn(use -> order.indexOf(
                                    use.getTargetClass().getBaseComponentType().getPackageName())
                            > own)
                    .isEmpty();
        }
    }

    @Test
    void onlyTheFollowerKnowsHowTiesAreBroken() {
        noClasses()
                .that()
                .doNotHaveSimpleName("TieRule")
                .should()
                .callMethod(Ties.class, "factor")
                .check(TELECOM);
    }
}
