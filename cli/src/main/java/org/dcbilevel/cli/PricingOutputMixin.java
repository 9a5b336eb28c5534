package org.dcbilevel.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcbilevel.cli.level.LevelOutput;
import org.dcbilevel.cli.output.Grid;
import org.dcbilevel.cli.pricing.Comparison;
import org.dcbilevel.cli.pricing.Pricing;
import org.dcbilevel.cli.pricing.PricingJson;
import org.dcbilevel.cli.pricing.PricingSummary;
import org.dcbilevel.cli.pricing.PricingWords;
import org.dcbilevel.cli.pricing.Traffic;
import org.dcbilevel.cli.report.HtmlReport;
import org.dcbilevel.core.AtomicFiles;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.io.ResultCsv;
import org.dcbilevel.telecom.io.ResultWorkbook;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The forms of a network's result beyond the summary and the JSON. */
final class PricingOutputMixin {
    @Option(names = "--report", paramLabel = "OUT.html", description = "Save a page that draws the result.")
    @OutputFiles.Output
    private @Nullable Path report;

    @Option(names = "--csv", paramLabel = "OUT.csv", description = "Save the tariffs as a spreadsheet.")
    @OutputFiles.Output
    private @Nullable Path tariffsCsv;

    @Option(names = "--flows-csv", paramLabel = "OUT.csv", description = "Save each demand's flows as a spreadsheet.")
    @OutputFiles.Output
    private @Nullable Path flowsCsv;

    @Option(
            names = "--xlsx",
            paramLabel = "OUT.xlsx",
            description = "Save the summary, prices, rules, tariffs and flows as a workbook.")
    @OutputFiles.Output
    private @Nullable Path workbook;

    Optional<Path> report() {
        return Optional.ofNullable(report);
    }

    void publish(Pricing pricing, Path source, OutputMixin output) {
        publish(pricing, new LevelOutput(), source, output);
    }

    void publish(Pricing pricing, LevelOutput level, Path source, OutputMixin output) {
        output.publish(level.addTo(PricingJson.of(pricing)), out -> {
            PricingSummary.print(pricing, out);
            level.print(out);
        });
        save(pricing, Optional.empty(), source);
    }

    /** Saves the sheets and the report, with a comparison of which this result is the base. */
    void save(Pricing pricing, Optional<Comparison> comparison, Path source) {
        if (tariffsCsv != null) {
            saveCsv(
                    pricing,
                    tariffsCsv,
                    (network, response, file) -> ResultCsv.writeTariffs(network, response, pricing.safePrices(), file));
        }
        if (flowsCsv != null) {
            saveCsv(pricing, flowsCsv, ResultCsv::writeFlows);
        }
        if (report != null) {
            AtomicFiles.write(
                    report, out -> HtmlReport.write(pricing, comparison, String.valueOf(source.getFileName()), out));
        }
        if (workbook != null) {
            ResultWorkbook book = ResultWorkbook.of(facts(pricing));
            for (Grid grid : comparison.stream()
                    .flatMap(own -> Stream.concat(own.totals().stream(), own.byLink().stream()))
                    .toList()) {
                book = book.with(grid.name(), grid.header(), grid.rows());
            }
            if (pricing.response().isPresent()) {
                book = book.with(
                        pricing.network(),
                        pricing.response().get(),
                        pricing.priceList().orElseThrow().list(),
                        pricing.safePrices());
            }
            for (Grid grid : pricing.traffic().map(Traffic::table).stream().toList()) {
                book = book.with(grid.name(), grid.header(), grid.rows());
            }
            book = pricing.listsFlows() ? book : book.without("flows");
            book.write(workbook);
        }
    }

    private static Map<String, String> facts(Pricing pricing) {
        Map<String, String> facts = new LinkedHashMap<>(PricingWords.facts(pricing));
        facts.computeIfPresent(
                "Publish",
                (name, advice) -> advice
                        + ". They stand in the columns safe_tariff and safe_value; all other columns are the optimum's");
        return facts;
    }

    private interface Saving {
        void write(Network network, Response response, Path file);
    }

    /** Without tariffs the file is emptied, so that an earlier run's are not taken for this one's. */
    private static void saveCsv(Pricing pricing, Path file, Saving writer) {
        pricing.response()
                .ifPresentOrElse(
                        response -> writer.write(pricing.network(), response, file),
                        () -> AtomicFiles.write(file, out -> {}));
    }
}
