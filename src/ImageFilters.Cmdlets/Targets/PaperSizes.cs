namespace ImageFilters.Cmdlets;

/// <summary>The papers of ISO 216 and ANSI that -PageSize names.</summary>
internal static class PaperSizes
{
    private const double Inch = 72, Millimetre = Inch / 25.4;

    public static (double Width, double Height) InPoints(string name) => name.ToUpperInvariant() switch
    {
        "A3" => (297 * Millimetre, 420 * Millimetre),
        "A4" => (210 * Millimetre, 297 * Millimetre),
        "A5" => (148 * Millimetre, 210 * Millimetre),
        "LETTER" => (8.5 * Inch, 11 * Inch),
        "LEGAL" => (8.5 * Inch, 14 * Inch),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };
}
