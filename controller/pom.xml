<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flowverifier</groupId>
    <artifactId>flowverifier-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>controller</artifactId>
  <description>The service, the command line and the start-up wiring.</description>

  <properties>
    <!-- Tests that simulate many runs are tagged "long", and .ci/long-tests runs them. -->
    <excluded.tests>long</excluded.tests>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>methods</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>storage</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>connectors</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>reports</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flowverifier</groupId>
      <artifactId>simulator</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal</artifactId>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>1.5.9</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>flowverifier</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <excludedGroups>${excluded.tests}</excludedGroups>
          <!-- These tests simulate for minutes in one JVM, so the optimising compiler pays, but only for the hottest code. -->
          <argLine>-XX:+UseSerialGC -Xms512m -XX:Tier4InvocationThreshold=100000 -XX:Tier4MinInvocationThreshold=5000 -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=400000</argLine>
          <systemPropertyVariables>
            <junit.jupiter.execution.parallel.enabled>true</junit.jupiter.execution.parallel.enabled>
            <junit.jupiter.execution.parallel.mode.classes.default>concurrent</junit.jupiter.execution.parallel.mode.classes.default>
            <junit.jupiter.execution.parallel.config.strategy>fixed</junit.jupiter.execution.parallel.config.strategy>
            <!-- More than the cores of a small machine, since the service's tests often wait. -->
            <junit.jupiter.execution.parallel.config.fixed.parallelism>3</junit.jupiter.execution.parallel.config.fixed.parallelism>
            <junit.jupiter.execution.parallel.config.fixed.max-pool-size>3</junit.jupiter.execution.parallel.config.fixed.max-pool-size>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>org.flowverifier.controller.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
