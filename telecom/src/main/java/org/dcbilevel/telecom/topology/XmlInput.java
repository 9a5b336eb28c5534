package org.dcbilevel.telecom.topology;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.core.internal.Words;

/** A cursor over the elements of an XML file. It reads no DTD, expands no entity and opens no other file. */
final class XmlInput {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NAMES = 10_000;
    private static final int MAX_TAG_LENGTH = 4_000_000;

    private final XMLStreamReader xml;
    private final RationedReader source;
    private final Set<String> names = new HashSet<>();
    private int depth;

    /** Reads the element at the cursor to its end. */
    @FunctionalInterface
    interface Reading {
        void from(XmlInput xml) throws XMLStreamException;
    }

    private XmlInput(RationedReader source) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        this.source = source;
        xml = factory.createXMLStreamReader(source);
    }

    static void read(TextFile text, Reading reading) {
        // The JDK's parser skips declarations unreliably, and prints when it fails to.
        if (hasDeclarations(text.opening())) {
            throw new InputException(
                    text.path(), "the DOCTYPE declares entities or elements, which are not read; remove it");
        }
        XmlInput input = null;
        try {
            input = new XmlInput(new RationedReader(text.reader()));
            String declared = input.xml.getCharacterEncodingScheme();
            if (declared != null && declared.matches("\\p{Alpha}[\\w.-]*")) {
                input = new XmlInput(new RationedReader(text.declaring(declared).reader()));
            }
            input.nextChild();
            reading.from(input);
            while (input.xml.hasNext()) {
                input.advance();
            }
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
            throw new InputException(text.path(), "line " + line, "invalid XML: " + cause);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    text.path(), "line " + (input == null ? 1 : input.line()), String.valueOf(e.getMessage()));
        }
    }

    private static boolean hasDeclarations(String opening) {
        int start = opening.indexOf("<!DOCTYPE");
        int bracket = opening.indexOf('[', start);
        int end = opening.indexOf('>', start);
        return start >= 0 && bracket >= 0 && (end < 0 || bracket < end);
    }

    /** Moves to the next child of the current element, if it has one. The last child must have been read to its end. */
    boolean nextChild() throws XMLStreamException {
        int event;
        do {
            event = advance();
        } while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_ELEMENT);
        return event == XMLStreamConstants.START_ELEMENT;
    }

    /** Passes over the rest of the current element. */
    void skip() throws XMLStreamException {
        while (nextChild()) {
            skip();
        }
    }

    /** Reads the current element to its end, and returns its own text. */
    String text() throws XMLStreamException {
        return text(XmlInput::skip);
    }

    /** Returns the text like {@link #text()}, and hands over each child. */
    String text(Reading child) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                child.from(this);
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
            if (text.length() > Words.MAX_LENGTH) {
                throw new IllegalArgumentException("a value may have at most " + Words.MAX_LENGTH + " characters");
            }
        }
        return text.toString().strip();
    }

    /** Returns the name of the current element, without a prefix. */
    String name() {
        String name = xml.getLocalName();
        return name.substring(name.indexOf(':') + 1);
    }

    Optional<String> attribute(String name) {
        return Optional.ofNullable(xml.getAttributeValue(null, name));
    }

    String requiredAttribute(String name) {
        return attribute(name)
                .orElseThrow(
                        () -> new IllegalArgumentException("<" + name() + "> lacks the attribute \"" + name + "\""));
    }

    int line() {
        return xml.getLocation().getLineNumber();
    }

    private int advance() throws XMLStreamException {
        source.ration = MAX_TAG_LENGTH;
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            depth++;
            names.add(xml.getLocalName());
            for (int i = 0; i < xml.getAttributeCount(); i++) {
                names.add(xml.getAttributeLocalName(i));
            }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
            names.add(xml.getPITarget());
        }
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("elements may be nested at most " + MAX_DEPTH + " deep");
        }
        // The parser keeps every name that it has seen.
        if (names.size() > MAX_NAMES) {
            throw new IllegalArgumentException("there may be at most " + MAX_NAMES + " different names of elements");
        }
        return event;
    }

    /** Stops the parser, which holds a whole tag or comment in memory, before one of those fills the heap. */
    private static final class RationedReader extends FilterReader {
        private int ration = MAX_TAG_LENGTH;

        RationedReader(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (ration < 0) {
                throw new IllegalArgumentException(
                        "a tag or a comment may have at most " + MAX_TAG_LENGTH + " characters");
            }
            int count = super.read(buffer, offset, length);
            ration -= count;
            return count;
        }
    }
}
