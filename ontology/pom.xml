<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pelorus</groupId>
    <artifactId>pelorus</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pelorus-ontology</artifactId>
  <description>The movement ontology and its mappings: resources, no logic</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>queries</directory>
        <targetPath>org/pelorus/ontology/queries</targetPath>
      </resource>
    </resources>
  </build>
</project>
