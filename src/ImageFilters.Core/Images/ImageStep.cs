using System.Collections.ObjectModel;
using System.Globalization;

namespace ImageFilters;

/// <summary>One step in a picture's history.</summary>
public sealed class ImageStep
{
    /// <remarks>A parameter whose value is null played no part and is left out.</remarks>
    internal ImageStep(string command, StepWords words, params ReadOnlySpan<(string Name, object? Value)> parameters)
    {
        var values = new OrderedDictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, object? value) in parameters)
        {
            if (value is not null)
            {
                values[name] = value is Enum ? $"{value}" : value;
            }
        }

        (Command, Words) = (command, words);
        Parameters = new ReadOnlyDictionary<string, object>(values);
    }

    public string Command { get; }

    /// <summary>The values used, automatic ones included.</summary>
    public IReadOnlyDictionary<string, object> Parameters { get; }

    internal StepWords Words { get; }

    /// <summary>Null unless the step deconvolved the picture.</summary>
    internal UndoneBlur? UndoneBlur { get; init; }

    public override string ToString() => $"{Command} ({string.Join(", ", Parameters.Select(pair => $"{pair.Key}={Format(pair.Value)}"))})";

    private static string? Format(object value) =>
        value is double number
            ? number.ToString("0.###", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture);
}
