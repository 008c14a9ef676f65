/**
 * Line charts as small, self-contained SVG files.
 *
 * <p>JFreeChart and XChart measure text through AWT, which fails on a server that has no fonts
 * installed. Here the viewer lays the text out, and the same data give the same file everywhere.
 */
package io.chirpwatch.app.plot;
