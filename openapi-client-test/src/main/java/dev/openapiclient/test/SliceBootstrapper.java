package dev.openapiclient.test;

import org.springframework.boot.test.autoconfigure.TestSliceTestContextBootstrapper;

/** Finds the application's configuration for the slice, and starts no server. */
final class SliceBootstrapper extends TestSliceTestContextBootstrapper<OpenApiClientTest> {}
