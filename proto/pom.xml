<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>lab.sorcerer</groupId>
    <artifactId>sorcerer-lab</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>proto</artifactId>
  <description>The contracts: public API, snapshot, events and the internal worker API</description>

  <properties>
    <!-- The contracts may grow from this release's, but not break them. -->
    <last.release>0.2.0</last.release>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-protobuf</artifactId>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-stub</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.github.ascopes</groupId>
        <artifactId>protobuf-maven-plugin</artifactId>
        <version>3.10.3</version>
        <configuration>
          <protocVersion>${protobuf.version}</protocVersion>
          <sourceDirectories>
            <sourceDirectory>${project.basedir}/src/main/proto</sourceDirectory>
          </sourceDirectories>
          <binaryMavenPlugins>
            <binaryMavenPlugin>
              <groupId>io.grpc</groupId>
              <artifactId>protoc-gen-grpc-java</artifactId>
              <version>${grpc.version}</version>
              <options>@generated=omit</options>
            </binaryMavenPlugin>
          </binaryMavenPlugins>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>generate</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.8.1</version>
            <executions>
              <execution>
                <id>fetch-buf</id>
                <phase>validate</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <artifact>build.buf:buf:1.61.0:exe:${buf.classifier}</artifact>
                  <outputDirectory>${project.build.directory}</outputDirectory>
                  <stripVersion>true</stripVersion>
                  <stripClassifier>true</stripClassifier>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.1.0</version>
            <executions>
              <execution>
                <id>buf-lint</id>
                <phase>validate</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <chmod file="${project.build.directory}/buf.exe" perm="u+x"/>
                    <exec executable="${project.build.directory}/buf.exe" dir="${project.basedir}" failonerror="true">
                      <arg value="lint"/>
                    </exec>
                    <exec executable="${project.build.directory}/buf.exe" dir="${project.basedir}" failonerror="true">
                      <arg value="breaking"/>
                      <arg value="--against"/>
                      <arg value="../tests/released/${last.release}/contracts.binpb"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>linux-x86_64</id>
      <activation><os><name>Linux</name><arch>amd64</arch></os></activation>
      <properties><buf.classifier>linux-x86_64</buf.classifier></properties>
    </profile>
    <profile>
      <id>linux-aarch_64</id>
      <activation><os><name>Linux</name><arch>aarch64</arch></os></activation>
      <properties><buf.classifier>linux-aarch_64</buf.classifier></properties>
    </profile>
    <profile>
      <id>osx-x86_64</id>
      <activation><os><family>mac</family><arch>x86_64</arch></os></activation>
      <properties><buf.classifier>osx-x86_64</buf.classifier></properties>
    </profile>
    <profile>
      <id>osx-aarch_64</id>
      <activation><os><family>mac</family><arch>aarch64</arch></os></activation>
      <properties><buf.classifier>osx-aarch_64</buf.classifier></properties>
    </profile>
    <profile>
      <id>windows-x86_64</id>
      <activation><os><family>windows</family><arch>amd64</arch></os></activation>
      <properties><buf.classifier>windows-x86_64</buf.classifier></properties>
    </profile>
  </profiles>
</project>
