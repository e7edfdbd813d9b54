<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>benchmarks</artifactId>
  <description>Measures the machine, alone and beside other interpreters. Not part of the product</description>

  <dependencies>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>interpreter-core</artifactId>
    </dependency>
  </dependencies>
</project>
