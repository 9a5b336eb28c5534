<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dcbilevel</groupId>
    <artifactId>dcbilevel</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>telecom-io</artifactId>
  <description>The files of tariff networks: JSON, CSV, workbooks and published topologies.</description>

  <properties>
    <automatic.module.name>org.dcbilevel.telecom.io</automatic.module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>telecom</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.jr</groupId>
      <artifactId>jackson-jr-objects</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.pjfanning</groupId>
      <artifactId>excel-streaming-reader</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.logging.log4j</groupId>
      <artifactId>log4j-to-slf4j</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.unbescape</groupId>
      <artifactId>unbescape</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>lp</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>telecom</artifactId>
      <type>test-jar</type>
    </dependency>
    <!-- For the paper's preset. JOptimizer logs through the API of Commons Logging. -->
    <dependency>
      <groupId>com.joptimizer</groupId>
      <artifactId>joptimizer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>jcl-over-slf4j</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
