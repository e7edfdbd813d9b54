<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>classroom</artifactId>
  <description>Teachers, labs, students, assignments and share links</description>

  <dependencies>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>support</artifactId>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>course-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <groupId>com.google.zxing</groupId>
      <artifactId>core</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
