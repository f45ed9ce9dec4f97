package org.flowverifier.controller.report.internal;

import java.io.StringWriter;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** An element of a Digital Calibration Certificate, as it is built. A name is in the DCC's namespace unless it begins with si:. */
record DccElement(Element element) {

    /** The root of a new document. */
    static DccElement root(String name) {
        try {
            Document document = DocumentBuilderFactory.newDefaultNSInstance()
                    .newDocumentBuilder()
                    .newDocument();
            return new DccElement((Element) document.appendChild(create(document, name)));
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Makes each element of the path below this one, and returns the last. */
    DccElement add(String path) {
        Node last = element;
        for (String name : path.split("/", -1)) {
            last = last.appendChild(create(element.getOwnerDocument(), name));
        }
        return new DccElement((Element) last);
    }

    /** Makes the path, with a name below its last element, and returns that element. */
    DccElement named(String path, String name) {
        return add(path).text("name/content", name);
    }

    /** Makes the path, with the text in its last element. Returns this element. */
    DccElement text(String path, String text) {
        // XML cannot hold control characters at all, and the schema refuses an empty text.
        String clean = text.replaceAll("[\\p{Cc}\\p{Cs}\\uFFFE\\uFFFF]", " ").strip();
        add(path).element.setTextContent(clean.isEmpty() ? Wording.NOT_RECORDED : clean);
        return this;
    }

    /** The same, but adds nothing if there is no text. */
    DccElement text(String path, Optional<String> text) {
        return text.map(given -> text(path, given)).orElse(this);
    }

    /** The whole document. */
    String xml() {
        try {
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.INDENT, "yes");
            var text = new StringWriter();
            writer.transform(new DOMSource(element.getOwnerDocument()), new StreamResult(text));
            return text.toString();
        } catch (TransformerException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static Element create(Document document, String name) {
        return name.startsWith("si:")
                ? document.createElementNS("https://ptb.de/si", name)
                : document.createElementNS("https://ptb.de/dcc", "dcc:" + name);
    }
}
