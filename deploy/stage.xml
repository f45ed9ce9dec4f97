<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by pom.xml. Makes the tarball, and lays out the tree that jdeb packs. -->
<project name="stage" default="all">
  <property name="home" location="${stage}/debian/usr/share/flowverifier"/>
  <property name="share" location="${stage}/debian/usr/share"/>
  <property name="adoc" location="${stage}/adoc"/>
  <property name="main" value="org.flowverifier.controller.cli.Main"/>
  <property name="controller" location="${org.flowverifier:controller:jar}"/>

  <macrodef name="tool">
    <attribute name="class"/>
    <element name="arguments" implicit="true"/>
    <sequential>
      <java classname="@{class}" fork="true" failonerror="true">
        <classpath>
          <path refid="maven.runtime.classpath"/>
          <path refid="maven.plugin.classpath"/>
        </classpath>
        <!-- These runs are too short to repay the optimising compiler. -->
        <jvmarg line="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djruby.compile.mode=OFF -Djruby.native.enabled=false -Dfile.encoding=UTF-8"/>
        <arguments/>
      </java>
    </sequential>
  </macrodef>

  <target name="all" depends="clean, program, licences, command-line, debian, tarball"/>

  <target name="clean">
    <delete dir="${stage}"/>
  </target>

  <target name="program">
    <copy file="${controller}" tofile="${home}/flowverifier.jar"/>
    <copy todir="${home}/lib" flatten="true">
      <restrict>
        <difference>
          <path refid="maven.runtime.classpath"/>
          <path location="${controller}"/>
        </difference>
        <name name="*.jar"/>
      </restrict>
    </copy>
    <copy todir="${home}">
      <fileset dir="." includes="bin/* boot/* *.jvm-options"/>
    </copy>
    <copy todir="${home}/examples" encoding="UTF-8">
      <fileset dir="." includes="*.toml"/>
      <filterchain>
        <replaceregex pattern="^state_directory = .*" replace='state_directory = "/var/lib/flowverifier"'/>
      </filterchain>
    </copy>
    <copy todir="${home}/examples">
      <fileset dir="../examples"/>
    </copy>
    <copy todir="${share}/doc/flowverifier/manual">
      <fileset dir=".." includes="README.md CONTRIBUTING.md docs/** hw-schematics/**/*.md hw-schematics/**/*.svg hw-schematics/**/*.csv"/>
    </copy>
  </target>

  <target name="licences">
    <property name="gas" location="../metrology/src/main/resources/org/flowverifier/metrology/gas"/>
    <copy todir="${home}/licences">
      <fileset dir="licences"/>
      <fileset file="${project.build.directory}/THIRD-PARTY.txt"/>
    </copy>
    <copy file="${gas}/LICENSE-CoolProp.txt" tofile="${home}/licences/CoolProp.txt"/>
    <copy file="${gas}/NOTICE.txt" tofile="${home}/licences/gas-data.txt"/>
  </target>

  <target name="command-line">
    <mkdir dir="${share}/bash-completion/completions"/>
    <tool class="picocli.AutoComplete">
      <arg value="--completionScript=${share}/bash-completion/completions/flowverifier"/>
      <arg value="${main}"/>
    </tool>
    <!-- It is sourced, never run. -->
    <replaceregexp file="${share}/bash-completion/completions/flowverifier" match="\A#!.*\n" replace="" encoding="UTF-8"/>
    <tool class="picocli.codegen.docgen.manpage.ManPageGenerator">
      <arg value="--outdir=${adoc}"/>
      <arg value="${main}"/>
    </tool>
    <tool class="org.jruby.Main">
      <arg line="-r asciidoctor -r asciidoctor/cli -e"/>
      <arg value="exit Asciidoctor::Cli::Invoker.new(ARGV).tap(&amp;:invoke!).code"/>
      <arg line="-- --backend manpage --failure-level WARN --destination-dir"/>
      <arg file="${share}/man/man1"/>
      <arg value="${adoc}/*.adoc"/>
    </tool>
  </target>

  <target name="debian">
    <copy file="${systemd}/flowverifier.service" todir="${stage}/debian/lib/systemd/system"/>
    <copy file="${systemd}/60-flowverifier.rules" todir="${stage}/debian/lib/udev/rules.d"/>
    <copy file="${systemd}/flowverifier.sysusers" tofile="${stage}/debian/usr/lib/sysusers.d/flowverifier.conf"/>
    <copy file="${systemd}/flowverifier.tmpfiles" tofile="${stage}/debian/usr/lib/tmpfiles.d/flowverifier.conf"/>
    <tstamp>
      <format property="date" pattern="EEE, dd MMM yyyy HH:mm:ss Z" locale="en,US" timezone="UTC"/>
    </tstamp>
    <copy todir="${share}/doc/flowverifier">
      <fileset dir="." includes="changelog copyright"/>
      <filterset>
        <filter token="version" value="${project.version}"/>
        <filter token="date" value="${date}"/>
      </filterset>
    </copy>
    <!-- Debian's policy asks for -9, which Ant's own gzip lacks. -->
    <apply executable="gzip" parallel="true" failonerror="true">
      <arg value="-9n"/>
      <fileset dir="${share}" includes="man/man1/*.1 doc/flowverifier/changelog"/>
    </apply>
  </target>

  <target name="tarball">
    <property name="top" value="flowverifier-${project.version}"/>
    <tar destfile="${project.build.directory}/${top}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${home}" prefix="${top}" includes="bin/*" filemode="755"/>
      <tarfileset dir="${home}" prefix="${top}" excludes="bin/* examples/**"/>
      <tarfileset dir="." prefix="${top}/examples" includes="*.toml"/>
      <tarfileset dir="../examples" prefix="${top}/examples"/>
      <tarfileset dir="${share}" prefix="${top}/share" includes="man/** bash-completion/**"/>
      <tarfileset dir="${share}/doc/flowverifier/manual" prefix="${top}/manual"/>
      <tarfileset dir="${systemd}" prefix="${top}/systemd"/>
    </tar>
  </target>
</project>
