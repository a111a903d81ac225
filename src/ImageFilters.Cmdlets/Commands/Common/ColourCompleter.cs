using System.Collections;
using System.Drawing;
using System.Management.Automation.Language;

namespace ImageFilters.Cmdlets;

/// <summary>Completes the names of the opaque web colours.</summary>
internal sealed class ColourCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Enum.GetValues<KnownColor>().Select(Color.FromKnownColor)
            .Where(colour => colour is { IsSystemColor: false, A: 255 })
            .Where(colour => colour.Name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase))
            .Select(colour => new CompletionResult(colour.Name));
}
