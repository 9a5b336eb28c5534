package org.dcbilevel.telecom.internal.io;

import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;

/** Makes the parsers for all XML. */
public final class XmlParsers {
    private XmlParsers() {}

    /** Returns a factory whose parsers read no DTD, expand no entity and open no other file. */
    public static XMLInputFactory safe() {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        return factory;
    }
}
