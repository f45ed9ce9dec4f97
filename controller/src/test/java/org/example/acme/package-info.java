/** An imaginary MFC make with a text protocol, which CONTRIBUTING.md gives as the example to copy. It is not registered. */
@NullMarked
package org.example.acme;

import org.jspecify.annotations.NullMarked;
