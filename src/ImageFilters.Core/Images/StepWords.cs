namespace ImageFilters;

/// <summary>A step as one would tell it to the picture's owner.</summary>
/// <param name="Brief">A few words for a table, such as "cleaned and sharpened".</param>
/// <param name="Full">Whole sentences, for the report and the verbose stream.</param>
internal sealed record StepWords(string Brief, FormattableString Full)
{
    public string Sentences => FormattableString.Invariant(Full);

    /// <summary>Such as "moderate noise (4.2)".</summary>
    public static string ForNoise(double sigma)
    {
        string amount = sigma switch { < 1 => "hardly any", < 3 => "a little", < 8 => "moderate", < 16 => "strong", _ => "very strong" };
        return FormattableString.Invariant($"{amount} noise ({sigma:0.0})");
    }

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
