using System.Globalization;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Spells a PDF's objects in ASCII.</summary>
internal static class PdfText
{
    public static string Of(IToken token) => token switch
    {
        DictionaryToken dictionary =>
            $"<<{string.Join(' ', dictionary.Entries.Select(entry => $"{OfName(entry.Key)} {Of(entry.Value)}"))}>>",
        ArrayToken array => $"[{string.Join(' ', array.Items.Select(Of))}]",
        NameToken name => OfName(name.Value),
        NumberToken number => number.Digits,
        BooleanToken truth => truth.Value ? "true" : "false",
        StringToken text => OfString(text.Value),
        OutputReference reference => FormattableString.Invariant($"{reference.Number} 0 R"),
        _ => "null",
    };

    /// <summary>A map's six numbers, as the operands of cm or Tm.</summary>
    public static string Of(Affine map) => string.Join(' ', PdfMatrix.Numbers(map).Select(Of));

    /// <summary>A PDF has no exponents, and its readers no integers beyond 64 bits.</summary>
    public static string Of(double number)
    {
        // Adding 0 takes the sign off a negative zero.
        double rounded = Math.Round(double.IsNaN(number) ? 0 : Math.Clamp(number, -1e18, 1e18), 10) + 0.0;
        return rounded.ToString("0.##########", CultureInfo.InvariantCulture);
    }

    private static string OfString(string text) => text.All(code => code is >= ' ' and <= '~' and not ('(' or ')' or '\\'))
        ? $"({text})"
        : $"<{Convert.ToHexString(Encoding.Latin1.GetBytes(text))}>";

    private static string OfName(string name) => "/" + string.Concat(name.Select(code =>
        code is > ' ' and <= '~' and not '#' && PdfLexer.IsRegular(code) ? $"{code}" : $"#{(int)code:X2}"));
}
