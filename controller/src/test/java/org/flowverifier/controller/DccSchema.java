package org.flowverifier.controller;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Checks Digital Calibration Certificates against version 3.3.0 of PTB's schema, and the D-SI schema 2.2.1 that it imports. */
public final class DccSchema {
    /** For the main elements, a pattern of the children that the schemas require, in order. Of the optional ones, only those in use are listed. */
    private static final Map<String, String> CHILDREN = Map.of(
            "digitalCalibrationCertificate",
            "administrativeData measurementResults",
            "administrativeData",
            "dccSoftware coreData items calibrationLaboratory respPersons customer( statements)?",
            "software",
            "name release",
            "coreData",
            "countryCodeISO3166_1 usedLangCodeISO639_1 mandatoryLangCodeISO639_1 uniqueIdentifier"
                    + " beginPerformanceDate endPerformanceDate performanceLocation issueDate",
            "item",
            "name( description)?( model)? identifications",
            "identification",
            "issuer value name",
            "measurementResult",
            "name usedMethods measuringEquipments influenceConditions results",
            "result",
            "name data",
            "real",
            "value unit( measurementUncertaintyUnivariate)?",
            "expandedMU",
            "valueExpandedMU coverageFactor coverageProbability");

    private DccSchema() {}

    /** Call this last in a test. It checks the structure, and then skips the rest of the test if the full schema is missing. */
    public static void assertValid(List<String> certificates) throws Exception {
        for (String xml : certificates) {
            assertStructure(DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .parse(new InputSource(new StringReader(xml))));
        }
        Validator validator = SchemaFactory.newDefaultInstance()
                .newSchema(ReferenceData.file("outside/dcc/v3.3.0/dcc.xsd").toFile())
                .newValidator();
        for (String xml : certificates) {
            validator.validate(new StreamSource(new StringReader(xml)));
        }
    }

    private static void assertStructure(Document document) {
        assertThat(document.getDocumentElement().getAttribute("schemaVersion")).isEqualTo("3.3.0");
        CHILDREN.forEach((name, pattern) -> {
            String namespace = name.matches("real|expandedMU") ? "https://ptb.de/si" : "https://ptb.de/dcc";
            assertThat(elements(document.getElementsByTagNameNS(namespace, name)))
                    .as(name)
                    .isNotEmpty()
                    .allSatisfy(element -> assertThat(elements(element.getChildNodes())
                                    .map(Node::getLocalName)
                                    .collect(Collectors.joining(" ")))
                            .matches(pattern));
        });
    }

    private static Stream<Node> elements(NodeList nodes) {
        return IntStream.range(0, nodes.getLength()).mapToObj(nodes::item).filter(Element.class::isInstance);
    }
}
