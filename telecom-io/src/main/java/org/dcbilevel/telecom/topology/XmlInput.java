package org.dcbilevel.telecom.topology;

import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;
import org.dcbilevel.telecom.internal.io.XmlParsers;

/** Reads an XML file as a stream of small trees. It reads no DTD, expands no entity and opens no other file. */
final class XmlInput {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NAMES = 10_000;
    private static final int MAX_TAG_LENGTH = 4_000_000;
    private static final int MAX_HELD = 500_000;

    private final RationedReader source;
    private final XMLStreamReader xml;

    /** An element, named without its prefix. It knows the elements that enclose it, outermost first. */
    record Element(
            String name,
            Map<String, String> attributes,
            StringBuilder content,
            List<Element> children,
            List<Element> ancestors,
            int line) {
        String text() {
            return content.toString().strip();
        }

        Optional<String> attribute(String key) {
            return Optional.ofNullable(attributes.get(key));
        }

        String required(String key) {
            return attribute(key)
                    .orElseThrow(
                            () -> new IllegalArgumentException("<" + name + "> lacks the attribute \"" + key + "\""));
        }

        Element parent() {
            return ancestors.isEmpty() ? this : ancestors.get(ancestors.size() - 1);
        }

        /** Returns the elements of a name at any depth within this one. */
        List<Element> find(String wanted) {
            return children.stream()
                    .flatMap(child -> child.name.equals(wanted) ? Stream.of(child) : child.find(wanted).stream())
                    .toList();
        }
    }

    private XmlInput(Reader text) throws XMLStreamException {
        XMLInputFactory factory = XmlParsers.safe();
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        source = new RationedReader(text);
        xml = factory.createXMLStreamReader(source);
    }

    /** Offers each element at its end to the reader for the root's name. What that does not take goes to its parent. */
    static void read(TextFile text, Function<String, Predicate<Element>> readers) {
        // The JDK's parser skips declarations unreliably, and prints when it fails to.
        if (Pattern.compile("<!DOCTYPE[^>\\[]*+\\[").matcher(text.opening()).find()) {
            throw new InputException(
                    text.path(), "the DOCTYPE declares entities or elements, which are not read; remove it");
        }
        try {
            String declared = new XmlInput(text.reader()).xml.getCharacterEncodingScheme();
            // Editors change a file among the usual encodings without changing its declaration.
            boolean other = declared != null
                    && declared.matches("(?i)(?!utf|iso-8859-1$|windows-1252|us-ascii)\\p{Alpha}[\\w.-]*")
                    && Charset.isSupported(declared);
            new XmlInput(other ? new InputStreamReader(text.bytes(), Charset.forName(declared)) : text.reader())
                    .readAll(text.path(), readers);
        } catch (XMLStreamException e) {
            int line = e.getLocation() == null ? 1 : Math.max(1, e.getLocation().getLineNumber());
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
            throw new InputException(text.path(), "line " + line, "invalid XML: " + cause);
        } catch (IllegalArgumentException e) {
            throw new InputException(text.path(), "line 1", String.valueOf(e.getMessage()));
        }
    }

    private void readAll(Path file, Function<String, Predicate<Element>> readers) throws XMLStreamException {
        List<Element> open = new ArrayList<>();
        // The parser keeps every name that it has seen.
        Set<String> names = new HashSet<>();
        Predicate<Element> reader = element -> true;
        try {
            for (int held = 0; xml.hasNext(); source.ration = MAX_TAG_LENGTH) {
                int event = xml.next();
                if (xml.isStartElement()) {
                    Element element = start(open);
                    reader = open.isEmpty() ? readers.apply(element.name()) : reader;
                    open.add(element);
                    names.add(xml.getLocalName());
                    names.addAll(element.attributes().keySet());
                    require(open.size() <= MAX_DEPTH, "elements may be nested at most " + MAX_DEPTH + " deep");
                    require(
                            names.size() <= MAX_NAMES,
                            "there may be at most " + MAX_NAMES + " different names of elements");
                    require(++held <= MAX_HELD, "an entry may hold at most " + MAX_HELD + " elements");
                } else if (xml.isEndElement()) {
                    Element element = open.remove(open.size() - 1);
                    if (reader.test(element)) {
                        held = 0;
                    } else if (!open.isEmpty()) {
                        element.parent().children().add(element);
                    }
                } else if ((xml.isCharacters() || event == XMLStreamConstants.CDATA) && !open.isEmpty()) {
                    open.get(open.size() - 1).content().append(xml.getText());
                }
            }
        } catch (IllegalArgumentException e) {
            throw new InputException(file, "line " + xml.getLocation().getLineNumber(), String.valueOf(e.getMessage()));
        }
    }

    private Element start(List<Element> open) {
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            attributes.putIfAbsent(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
        }
        String name = xml.getLocalName();
        return new Element(
                name.substring(name.indexOf(':') + 1),
                attributes,
                new StringBuilder(),
                new ArrayList<>(),
                List.copyOf(open),
                xml.getLocation().getLineNumber());
    }

    private static void require(boolean holds, String limit) {
        if (!holds) {
            throw new IllegalArgumentException(limit);
        }
    }

    /** Stops the parser, which holds a whole tag or comment in memory, before one of those fills the heap. */
    private static final class RationedReader extends FilterReader {
        private int ration = MAX_TAG_LENGTH;

        RationedReader(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            require(ration >= 0, "a tag or a comment may have at most " + MAX_TAG_LENGTH + " characters");
            int count = super.read(buffer, offset, length);
            ration -= count;
            return count;
        }
    }
}
