namespace ImageFilters;

/// <summary>A step as one would tell it to the picture's owner.</summary>
/// <param name="Brief">A few words for a table, such as "cleaned and sharpened".</param>
/// <param name="Full">Whole sentences, for the report and the verbose stream.</param>
internal sealed record StepWords(string Brief, FormattableString Full)
{
    public string Sentences => FormattableString.Invariant(Full);

    /// <summary>Such as "moderate noise (4.2)".</summary>
    /// <param name="sigma">The noise, from 0 to 255.</param>
    /// <param name="gain">How much stronger it looks, in a picture that uses only a part of its range.</param>
    public static string ForNoise(double sigma, double gain = 1)
    {
        string amount = (sigma * gain) switch
        {
            < RepairPlan.VisibleSigma => "hardly any",
            < 3 => "a little",
            < 8 => "moderate",
            < 16 => "strong",
            _ => "very strong",
        };
        string range = gain == 1 ? "" : $", where white is {(int)Math.Round(255 / gain)}";
        return FormattableString.Invariant($"{amount} noise ({sigma:0.0}{range})");
    }

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
