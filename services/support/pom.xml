<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>support</artifactId>
  <description>What every service needs: peers, callers and their rights, background loops</description>

  <dependencies>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>proto</artifactId>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>interpreter-core</artifactId>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>storage</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-stub</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-protobuf</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
  </dependencies>
</project>
