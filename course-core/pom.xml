<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>course-core</artifactId>
  <description>Reads and checks courses, and marks programs. It holds the built-in course</description>

  <properties>
    <commonmark.version>0.27.0</commonmark.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>interpreter-core</artifactId>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>proto</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.re2j</groupId>
      <artifactId>re2j</artifactId>
      <version>1.8</version>
    </dependency>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark</artifactId>
      <version>${commonmark.version}</version>
    </dependency>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark-ext-gfm-tables</artifactId>
      <version>${commonmark.version}</version>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>../course</directory>
        <targetPath>course</targetPath>
      </resource>
    </resources>
  </build>
</project>
