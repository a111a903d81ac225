using System.Text.RegularExpressions;

namespace ImageFilters;

/// <summary>The recogniser reads every script from left to right, and text in Hebrew or Arabic is stored from right to left.</summary>
internal static partial class RightToLeft
{
    /// <summary>True where most words with letters are in such a script.</summary>
    public static bool Prevails(IEnumerable<LineWord> words) =>
        words.Sum(word => Letter.IsMatch(word.Text) ? 1 : word.Text.Any(char.IsLetter) ? -1 : 0) > 0;

    /// <summary>The words in the order in which they are read, and likewise their letters. Numbers keep their order.</summary>
    public static IEnumerable<LineWord> AsRead(IReadOnlyList<LineWord> words) =>
        (Prevails(words) ? words.Reverse() : words).Select(word => Letter.IsMatch(word.Text)
            ? word with { Text = string.Concat(Unit.Matches(word.Text).Select(unit => unit.Value).Reverse()) }
            : word);

    [GeneratedRegex(@"[\p{IsHebrew}\p{IsArabic}-[\P{L}]]")]
    private static partial Regex Letter { get; }

    [GeneratedRegex(@"[\dA-Za-z]+|.")]
    private static partial Regex Unit { get; }
}
