/** The config file, checked in full before anything moves. */
@NullMarked
package org.flowverifier.controller.config;

import org.jspecify.annotations.NullMarked;
