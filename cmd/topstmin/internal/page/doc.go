// Package page writes a day as one HTML file that needs no network: a board for the coordinator, and a page for each
// driver.
//
// All content is in the markup, so the file reads and prints with scripts off. The script only chooses what is in view.
package page
