<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.dcbilevel</groupId>
    <artifactId>dcbilevel</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>telecom</artifactId>
  <description>Tariff networks: the model, searches and proofs.</description>

  <dependencies>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>lp</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dcbilevel</groupId>
      <artifactId>dcsearch</artifactId>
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

  <build>
    <plugins>
      <!-- The tests of telecom-io share the helpers in this module's tests. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
