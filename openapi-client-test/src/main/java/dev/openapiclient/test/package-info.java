/** Stubs and verifies calls in tests. Start with {@link dev.openapiclient.test.ApiMock}. */
@NullMarked
package dev.openapiclient.test;

import org.jspecify.annotations.NullMarked;
