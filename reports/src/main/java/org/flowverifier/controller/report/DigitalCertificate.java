package org.flowverifier.controller.report;

import java.io.StringWriter;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.flowverifier.controller.config.RecordsConfig;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.result.internal.MfcCalibrationDetails;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;
import org.flowverifier.metrology.units.Constants;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** A valid result as a Digital Calibration Certificate, by PTB's schema 3.3.0. Flows are in mol/s, which needs no reference conditions. */
public final class DigitalCertificate {
    private static final String MOL_PER_S = "\\mole\\second\\tothe{-1}";
    private static final Map<String, String> CONFORMITY = Map.of(
            "pass",
            "pass",
            "fail",
            "fail",
            "conditional-pass",
            "conditionalPass",
            "conditional-fail",
            "conditionalFail");

    private final Document document;

    private DigitalCertificate(Document document) {
        this.document = document;
    }

    public static String of(Result result, RecordsConfig records) {
        if (!result.valid()) {
            throw new InputException(
                    "The result is invalid, and a program that reads a digital certificate might not notice. Leave out --dcc.");
        }
        try {
            var certificate = new DigitalCertificate(DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .newDocument());
            Element root = certificate.add(certificate.document, "digitalCalibrationCertificate");
            root.setAttribute("schemaVersion", "3.3.0");
            certificate.administration(certificate.add(root, "administrativeData"), result, records);
            certificate.results(certificate.add(root, "measurementResults/measurementResult"), result);
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.INDENT, "yes");
            var text = new StringWriter();
            writer.transform(new DOMSource(certificate.document), new StreamResult(text));
            return text.toString();
        } catch (ParserConfigurationException | TransformerException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private void administration(Element data, Result result, RecordsConfig records) {
        String day = result.time().substring(0, "2026-03-04".length());
        texts(add(data, "dccSoftware/software"), "name/content", "flowverifier", "release", result.softwareVersion());
        texts(
                add(data, "coreData"),
                "countryCodeISO3166_1",
                records.country(),
                "usedLangCodeISO639_1",
                "en",
                "mandatoryLangCodeISO639_1",
                "en",
                "uniqueIdentifier",
                (result.simulated() ? "SIMULATED-" : "") + result.id(),
                "beginPerformanceDate",
                day,
                "endPerformanceDate",
                day,
                "performanceLocation",
                "other");
        String name = Objects.requireNonNullElse(result.mfc(), "Flow source");
        String serial = MfcCalibrationDetails.of(result)
                .map(MfcCalibrationDetails::serial)
                .orElse("");
        texts(
                add(texts(add(data, "items/item"), "name/content", name), "identifications/identification"),
                "issuer",
                serial.isEmpty() ? "owner" : "manufacturer",
                "value",
                serial.isEmpty() ? name : serial);
        texts(
                add(data, "calibrationLaboratory/contact"),
                "name/content",
                records.laboratory(),
                "location/countryCode",
                records.country());
        texts(data, "respPersons/respPerson/person/name/content", records.person());
        texts(add(data, "customer"), "name/content", records.customer(), "location/countryCode", records.country());
        Element statements = add(data, "statements");
        Stream.concat(
                        result.simulated() ? Stream.of(Certificate.SIMULATED) : Stream.empty(),
                        result.warnings().stream())
                .forEach(text -> texts(statements, "statement/declaration/content", text));
        Element rule = texts(add(statements, "statement"), "declaration/content", Certificate.DECISION_RULE);
        if (result.verdict() != null) {
            texts(rule, "conformity", Objects.requireNonNull(CONFORMITY.get(result.verdict())));
        }
    }

    private void results(Element measurement, Result result) {
        texts(
                measurement,
                "name/content",
                "Flow of " + result.gas(),
                "usedMethods/usedMethod/name/content",
                result.method().replace('-', ' '));
        Element results = add(measurement, "results");
        if (result.flow() != null) {
            point(
                    results,
                    "Flow",
                    Optional.ofNullable(result.nominalSccm()).map(sccm -> sccm * Constants.MOL_PER_S_PER_SCCM),
                    result.flow().molPerS(),
                    Objects.requireNonNull(result.relativeExpandedUncertainty())
                            * result.flow().molPerS(),
                    Objects.requireNonNull(result.coverageFactor()));
        }
        MfcCalibrationDetails.of(result).ifPresent(details -> points(results, details));
    }

    private void points(Element results, MfcCalibrationDetails details) {
        for (MfcCalibrationDetails.Point point : details.measuredPoints()) {
            double setpointMolPerS = details.molPerSPerUnit() * point.setpoint();
            point(
                    results,
                    "Setpoint " + point.setpoint() + " " + details.unit() + " at " + details.referenceConditions()
                            + ", " + point.way(),
                    Optional.of(setpointMolPerS),
                    details.molPerSPerUnit() * point.flow(),
                    2 * point.uErrorPercent() / 100 * setpointMolPerS,
                    2);
        }
    }

    private void point(
            Element results,
            String name,
            Optional<Double> nominalMolPerS,
            double molPerS,
            double expandedMolPerS,
            double coverageFactor) {
        Element data = add(texts(add(results, "result"), "name/content", name), "data");
        nominalMolPerS.ifPresent(nominal -> quantity(data, "Nominal flow", nominal));
        texts(
                add(quantity(data, "Measured flow", molPerS), "si:measurementUncertaintyUnivariate/si:expandedMU"),
                "si:valueExpandedMU",
                Double.toString(expandedMolPerS),
                "si:coverageFactor",
                Words.format("%.2f", coverageFactor),
                "si:coverageProbability",
                "0.95");
    }

    private Element quantity(Element data, String name, double molPerS) {
        return texts(
                add(texts(add(data, "quantity"), "name/content", name), "si:real"),
                "si:value",
                Double.toString(molPerS),
                "si:unit",
                MOL_PER_S);
    }

    /**
     * Adds elements below the parent, from arguments that alternate between a path and its text. Returns the parent.
     */
    private Element texts(Element parent, String... pathsAndTexts) {
        for (int i = 0; i < pathsAndTexts.length; i += 2) {
            // XML cannot hold control characters at all.
            add(parent, pathsAndTexts[i])
                    .setTextContent(pathsAndTexts[i + 1]
                            .replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", " ")
                            .strip());
        }
        return parent;
    }

    /** Makes each element of the path, and returns the last. */
    private Element add(Node parent, String path) {
        Node last = parent;
        for (String name : path.split("/", -1)) {
            last = last.appendChild(
                    name.startsWith("si:")
                            ? document.createElementNS("https://ptb.de/si", name)
                            : document.createElementNS("https://ptb.de/dcc", "dcc:" + name));
        }
        return (Element) last;
    }
}
