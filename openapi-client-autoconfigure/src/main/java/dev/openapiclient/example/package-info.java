/** Example values for schemas. */
@NullMarked
package dev.openapiclient.example;

import org.jspecify.annotations.NullMarked;
