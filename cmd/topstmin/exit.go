package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

const (
	exitSuccess    = 0
	exitFailure    = 1 // an internal or I/O failure
	exitBadInput   = 2 // bad usage or bad input
	exitInfeasible = 3 // proven infeasible, or a plan that breaks a rule
	exitUnknown    = 4 // no plan and no proof
)

// verdict ends a command with that exit code and no message, because its output has said why.
type verdict int

func (v verdict) Error() string { return fmt.Sprintf("exit status %d", int(v)) }

// userError is an error that the user can mend by changing the command or its input.
type userError struct{ error }

func (e userError) Unwrap() error { return e.error }

func badInput(err error) error {
	if err == nil {
		return nil
	}
	return userError{err}
}

func usagef(format string, args ...any) error { return userError{fmt.Errorf(format, args...)} }

// execute runs the command line, reports any error and returns the exit code.
func execute(ctx context.Context, root *cobra.Command) int {
	parsed := false
	prepare(root, &parsed)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitSuccess
	}
	if code, ok := errors.AsType[verdict](err); ok {
		return int(code)
	}
	message := plain.Lines(strings.TrimSpace(err.Error()))
	if !parsed {
		say(root, errorEvent, fmt.Sprintf("%s\nRun '%s --help' for usage.", message, cmd.CommandPath()))
		return exitBadInput
	}
	say(root, errorEvent, message)
	return exitCodeOf(err)
}

func exitCodeOf(err error) int {
	if errors.As(err, new(userError)) || errors.As(err, new(*instance.InputError)) || errors.Is(err, bnc.ErrSettings) {
		return exitBadInput
	}
	return exitFailure
}

// prepare has every command note that its command line was accepted, since cobra's own errors have no type to tell
// them by. It also makes a missing or unknown subcommand an error, where cobra would print help and succeed.
func prepare(cmd *cobra.Command, parsed *bool) {
	switch run := cmd.RunE; {
	case run != nil:
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*parsed = true
			return run(cmd, args)
		}
	case !cmd.Runnable():
		cmd.RunE = expectSubcommand
	}
	for _, child := range cmd.Commands() {
		prepare(child, parsed)
	}
}

func expectSubcommand(cmd *cobra.Command, args []string) error {
	var names []string
	for _, child := range cmd.Commands() {
		if child.IsAvailableCommand() {
			names = append(names, child.Name())
		}
	}
	if len(args) > 0 {
		return usagef("unknown command %q: expected one of %s", args[0], strings.Join(names, ", "))
	}
	return usagef("a command is missing: expected one of %s", strings.Join(names, ", "))
}

// warnf tells the user of something that does not stop the command.
func warnf(cmd *cobra.Command, format string, args ...any) {
	say(cmd, warningEvent, plain.Line(fmt.Sprintf(format, args...)))
}

// notef tells the user of something that was assumed or done on their behalf.
func notef(cmd *cobra.Command, format string, args ...any) {
	say(cmd, noteEvent, plain.Line(fmt.Sprintf(format, args...)))
}

// say writes a message to standard error, after its kind or as an event of that kind.
func say(cmd *cobra.Command, kind, message string) {
	switch events, asEvents := cmd.ErrOrStderr().(*eventStream); {
	case asEvents:
		events.emit(event{Event: kind, Message: message})
	case kind == errorEvent:
		cmd.PrintErrln("topstmin:", message)
	default:
		cmd.PrintErrln(kind+":", message)
	}
}
