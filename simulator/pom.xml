<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flowverifier</groupId>
    <artifactId>flowverifier-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>simulator</artifactId>
  <description>The physics of the rigs, chip emulators and the plant link.</description>

  <dependencies>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>metrology</artifactId>
    </dependency>
    <dependency>
      <groupId>com.pi4j</groupId>
      <artifactId>pi4j-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <!-- Tests run a real driver against its emulator. -->
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>drivers</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
