//go:build unix

package page

import (
	"encoding/base64"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda/agendatest"
)

// routesInView lists the vehicles whose lines the map shows in full.
const routesInView = `$$("#map polyline").filter(e => getComputedStyle(e).opacity == 1).map(e => e.dataset.vehicle).join()`

func TestInChromium(t *testing.T) {
	b := startBrowser(t)
	round := written(agendatest.Round(t))

	t.Run("one vehicle at a time", func(t *testing.T) {
		b.open(t, round, "", desk)
		assert.Equal(t, []string{"Asha", "Ben", "Chloe"}, b.shown(t, ".row a"))
		assert.Equal(t, "Asha,Ben,Chloe", b.eval(t, routesInView))
		assert.Empty(t, b.shown(t, ".driver"))

		b.click(t, "#vehicle-Asha a")
		assert.Equal(t, []string{"Asha"}, b.shown(t, ".row a"))
		assert.Equal(t, "Asha", b.eval(t, routesInView))
		assert.Equal(t, []string{"1,3", "2"}, b.shown(t, "#map .numbered"))
		assert.Equal(t, []string{"west", "Ash morning", "Birch", "Break", "Ash lunch", "west"}, b.shown(t, ".steps b"))

		b.click(t, "#chosen > a")
		assert.Equal(t, []string{"Asha"}, b.shown(t, ".driver h2, h1"))
		b.eval(t, `new Promise(done => { addEventListener("hashchange", done); history.back() }).then(() => 0)`)
		assert.Equal(t, []string{"monday", "Asha"}, b.shown(t, "h1, .row a"))
	})

	t.Run("places, who is left out, and changes", func(t *testing.T) {
		b.open(t, round, "#left-out", desk)
		assert.Len(t, b.shown(t, "#map .pin.lit"), 2)
		b.click(t, `nav a[href="#places"]`)
		b.click(t, `#map .pin[title="Ash"]`)
		assert.Equal(t, []string{"08:30-09:00", "11:30-11:50"}, b.shown(t, ".calls .at"))
		b.click(t, "#search")
		for query, want := range map[string][]string{"CEDAR": {"Cédar"}, "birch road": {"Birch"}, "ben": {"Birch", "Cédar"}, "nobody": {}} {
			b.eval(t, `$("#search").select()`)
			b.call(t, "Input.insertText", object{"text": query})
			assert.Equal(t, want, b.shown(t, "#places h3"), query)
			assert.Len(t, b.shown(t, "#map .pin.lit"), len(want), query)
		}
		b.click(t, `nav a[href="#left-out"]`)
		assert.Equal(t, []string{"Elm", "Far"}, b.shown(t, ".cards a"))
		assert.Contains(t, b.shown(t, ".cards h3"), `It needs the skill "keys", which no vehicle has.`)
		b.click(t, `nav a[href="#changes"]`)
		assert.Contains(t, b.shown(t, ".news li"), "No longer: Elm (dropped), Cédar (to Ben)")

		const zoom = `Math.round($("#map .chart").offsetWidth / $("#map .window").clientWidth)`
		b.click(t, "#zoom-in")
		assert.EqualValues(t, 2, b.eval(t, zoom))
		b.click(t, "#zoom-out")
		assert.EqualValues(t, 1, b.eval(t, zoom))
	})

	t.Run("keyboard", func(t *testing.T) {
		b.open(t, round, "", desk)
		b.press(t, "Tab", "Tab", "Enter", "Tab", "Tab", "Enter")
		assert.Equal(t, []string{"Ben"}, b.shown(t, ".driver h2, h1"))
		assert.Equal(t, "Ben", b.eval(t, "document.activeElement.innerText"))

		b.eval(t, `location.hash = "timeline"`)
		b.settle(t)
		b.eval(t, `$("#vehicle").focus()`)
		b.press(t, "ArrowDown", "ArrowDown")
		assert.Equal(t, []string{"Ben"}, b.shown(t, ".row a"))
	})

	t.Run("scripts off", func(t *testing.T) {
		b.open(t, round, "", device{width: 1440, noScripts: true})
		assert.Equal(t, []string{"Timeline", "Drivers", "Changes", "Left out", "Places", "Asha", "Ben", "Chloe"}, b.shown(t, "h2"))
		assert.Equal(t, "Asha,Ben,Chloe", b.eval(t, routesInView))
		assert.Empty(t, b.shown(t, "button, input, select"))
		b.eval(t, `$("#vehicle-Ben a").click()`)
		assert.Equal(t, []string{"Ben"}, b.shown(t, "h2"))
		assert.Equal(t, 1, sheets(t, b))
	})

	t.Run("text stays text, and fits a phone", func(t *testing.T) {
		const attack = `</script></style></title><img src=x onerror=alert(1)>'{{.}}`
		long := strings.Repeat("W", 90)
		b.open(t, written(agendatest.Round(t, "Asha", attack, "Birch", attack+long, "monday", attack, "Address", attack, "kg", attack, "keys", attack)), "", phone)
		assert.Equal(t, attack, b.shown(t, "h1")[0])
		assert.EqualValues(t, 2, b.eval(t, `$$("img, script").length`))
		for _, link := range []string{`[href="#places"]`, `[href="#changes"]`, `[href="#left-out"]`, `[href="#timeline"]`, ".row a", `[href="#drivers"]`, "#drivers a"} {
			b.click(t, link)
			assert.Equal(t, true, b.eval(t, "document.documentElement.scrollWidth <= innerWidth"), link)
		}
		assert.Equal(t, []string{attack}, b.shown(t, ".driver h2"))
		assert.Contains(t, b.shown(t, ".steps b"), attack+long)
	})

	for name, page := range map[string]string{"notes": round, "14 calls": written(agendatest.Town(3, 14)), "45 calls": written(agendatest.Town(3, 45))} {
		t.Run("a sheet for each driver, with "+name, func(t *testing.T) {
			b.open(t, page, "", desk)
			b.eval(t, `$("#board").hidden = true`)
			assert.Equal(t, 3, sheets(t, b))
			b.eval(t, `$("#board").hidden = false`)
			b.click(t, ".row a")
			assert.Equal(t, 1, sheets(t, b))
		})
	}

	t.Run("a tangle is faint until a vehicle is chosen", func(t *testing.T) {
		b.open(t, written(agendatest.Town(12, 4)), "", desk)
		assert.Empty(t, b.eval(t, routesInView))
		b.click(t, "#vehicle-Carer_2012 a")
		assert.Equal(t, "Carer_2012", b.eval(t, routesInView))
	})

	t.Run("no plan and no positions", func(t *testing.T) {
		b.open(t, written(hopeless()), "", desk)
		assert.Equal(t, []string{"The shift is too short."}, b.shown(t, ".news"))
		b.click(t, `[href="#places"]`)
		assert.Len(t, b.shown(t, "#places h3"), 1)
	})
}

// sheets counts those that the page prints on. Letter is the shorter of the common sizes, and A4 the narrower.
func sheets(t *testing.T, b *browser) int {
	t.Helper()
	document, err := base64.StdEncoding.DecodeString(b.call(t, "Page.printToPDF", object{"paperWidth": 8.27, "paperHeight": 11})["data"].(string))
	require.NoError(t, err)
	return len(regexp.MustCompile(`/Type /Page\b`).FindAll(document, -1))
}
