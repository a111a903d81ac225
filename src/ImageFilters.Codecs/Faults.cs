using System.Diagnostics;
using System.Reflection;

namespace ImageFilters.Codecs;

/// <summary>Tells a file's damage from a bug of this module, by what was thrown and who threw it.</summary>
internal static class Faults
{
    /// <summary>
    /// Our own code reports damage by exceptions that it throws on purpose, so a bad index or the like in it is a bug.
    /// A library that is fed arbitrary bytes can throw anything, and all of it means that the file is damaged.
    /// </summary>
    public static bool IsOurBug(Exception error) =>
        IsSlip(error) && NamesOfThrowers(error).FirstOrDefault(name => !IsRuntime(name)) is { } name && IsOurs(name);

    /// <summary>What is wrong, as the end of a sentence. The runtime's own texts, such as of a bad index, mean nothing to a user.</summary>
    public static string CauseOf(Exception error) =>
        !IsSlip(error) && !IsRuntime(NamesOfThrowers(error).FirstOrDefault() ?? "") ? error.Message.TrimEnd('.')
        : error is EndOfStreamException ? "its data ends too early"
        : "its data is not valid";

    /// <summary>What careless code throws, as against code that has looked at its data.</summary>
    public static bool IsSlip(Exception error) => error
        is NullReferenceException or IndexOutOfRangeException or ArgumentException or ArithmeticException
        or InvalidCastException or InvalidOperationException or KeyNotFoundException or FormatException;

    /// <summary>The assemblies on the exception's stack, from the one that threw it outwards.</summary>
    private static IEnumerable<string> NamesOfThrowers(Exception error) => new StackTrace(error).GetFrames()
        .Select(frame => frame.GetMethod()?.Module.Assembly)
        .OfType<Assembly>()
        .Select(assembly => assembly.GetName().Name ?? "");

    private static bool IsRuntime(string assembly) => assembly.StartsWith("System.", StringComparison.Ordinal);

    private static bool IsOurs(string assembly) => assembly.StartsWith("ImageFilters.", StringComparison.Ordinal);
}
