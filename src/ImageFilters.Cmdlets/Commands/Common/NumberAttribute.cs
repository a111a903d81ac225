namespace ImageFilters.Cmdlets;

/// <summary>Refuses what PowerShell would misread in silence: it drops the comma of '0,5', and rounds a fraction for a whole number.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NumberAttribute : ArgumentTransformationAttribute
{
    /// <summary>A smaller fraction is most likely meant as a share or a factor.</summary>
    private const double LeastRoundedPixels = 8;

    public bool Whole { get; set; }

    /// <summary>A whole number of pixels. Scripts compute these, so a fraction is rounded.</summary>
    public bool Pixels { get; set; }

    /// <summary>The parameter takes several numbers.</summary>
    public bool List { get; set; }

    /// <summary>What to do instead of giving a fraction.</summary>
    public string Advice { get; set; } = "";

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        IEnumerable<object?> given = LanguagePrimitives.GetEnumerable(inputData)?.Cast<object?>() ?? [inputData];
        object?[] values = [.. given.Select(value => value is PSObject wrapper ? wrapper.BaseObject : value)];
        if (!List && values.Length > 1)
        {
            throw HasComma(string.Join(',', values));
        }

        if (values.OfType<string>().FirstOrDefault(text => text.Contains(',', StringComparison.Ordinal)) is { } text)
        {
            throw List
                ? new ArgumentTransformationMetadataException($"'{text}' is one text. Give the numbers without quotes.")
                : HasComma(text);
        }

        double[] numbers = [.. values.Select(value => LanguagePrimitives.TryConvertTo(value, out double number) ? number : 0)];
        bool needsWhole = Whole || (Pixels && numbers.All(number => number < LeastRoundedPixels));
        if (needsWhole && Array.Find(numbers, number => double.IsFinite(number) && !double.IsInteger(number)) is not 0 and var fraction)
        {
            string message = FormattableString.Invariant($"It takes a whole number, and {fraction} is a fraction. {Advice}");
            throw new ArgumentTransformationMetadataException(message.TrimEnd());
        }

        return inputData;
    }

    private static ArgumentTransformationMetadataException HasComma(string text) =>
        new($"The comma in '{text}' is ambiguous. Write a fraction with a point, as in 0.5, and thousands without a separator.");
}
