<?xml version="1.0" encoding="UTF-8"?>
<!-- The class paths of an application with a bare WebClient, and of one with the starter. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.openapiclient</groupId>
    <artifactId>openapi-client-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../../../pom.xml</relativePath>
  </parent>
  <artifactId>launch</artifactId>
  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webclient</artifactId>
    </dependency>
  </dependencies>
  <profiles>
    <profile>
      <id>starter</id>
      <dependencies>
        <dependency>
          <groupId>dev.openapiclient</groupId>
          <artifactId>openapi-client-starter</artifactId>
          <version>${project.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
