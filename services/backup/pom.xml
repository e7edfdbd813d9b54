<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>backup</artifactId>
  <description>sorcerer backup and sorcerer restore</description>

  <dependencies>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>storage</artifactId>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>embedded</artifactId>
      <!-- The launcher puts it, with its libraries, on the class path. -->
      <scope>provided</scope>
    </dependency>
    <dependency>
      <!-- The compiler warns without it: the PostgreSQL driver's own classes carry its annotations. -->
      <groupId>org.checkerframework</groupId>
      <artifactId>checker-qual</artifactId>
      <version>3.49.5</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>lab.sorcerer</groupId>
      <artifactId>test-database</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>backup</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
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
