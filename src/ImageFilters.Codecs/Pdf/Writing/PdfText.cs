using System.Globalization;
using System.Text;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>Spells a PDF's objects in ASCII.</summary>
internal static class PdfText
{
    public static string Of(IToken token) => token switch
    {
        DictionaryToken dictionary => $"<<{string.Join(' ', dictionary.Data.Select(entry => $"{OfName(entry.Key)} {Of(entry.Value)}"))}>>",
        ArrayToken array => $"[{string.Join(' ', array.Data.Select(Of))}]",
        NameToken name => OfName(name.Data),
        NumericToken number => Of(number.Data),
        BooleanToken truth => truth.Data ? "true" : "false",
        StringToken text => OfString(text.GetBytes()),
        HexToken hex => $"<{hex.GetHexString()}>",
        OutputReference reference => FormattableString.Invariant($"{reference.Number} 0 R"),
        _ => "null",
    };

    /// <summary>The operator that applies a map to what follows.</summary>
    public static string Transform(Affine map) => $"{string.Join(' ', PdfMatrix.Numbers(map).Select(Of))} cm";

    /// <summary>A PDF has no exponents, and its readers no integers beyond 64 bits.</summary>
    private static string Of(double number) =>
        (Math.Round(double.IsNaN(number) ? 0 : Math.Clamp(number, -1e18, 1e18), 10) + 0.0).ToString("0.##########", CultureInfo.InvariantCulture);

    private static string OfString(byte[] bytes) => bytes.All(code => code is >= 32 and < 127 and not ((byte)'(' or (byte)')' or (byte)'\\'))
        ? $"({Encoding.ASCII.GetString(bytes)})"
        : $"<{Convert.ToHexString(bytes)}>";

    private static string OfName(string name) => "/" + string.Concat(BytesOf(name).Select(code =>
        code is > 32 and < 127 && !"#%/()<>[]{}".Contains((char)code) ? $"{(char)code}" : $"#{code:X2}"));

    /// <summary>
    /// The parser reads a name as UTF-8 if it can, and else as Windows-1252, and does not say which. A font's name in Shift JIS or GBK
    /// then becomes typographic signs or a run of accented letters, which no name in UTF-8 is likely to be.
    /// </summary>
    private static byte[] BytesOf(string name)
    {
        if (Ascii.IsValid(name) || CodePagesEncodingProvider.Instance.GetEncoding(1252) is not { } western)
        {
            return Encoding.UTF8.GetBytes(name);
        }

        byte[] bytes = western.GetBytes(name);
        bool isGarbled = bytes.Any(code => code is >= 0x80 and < 0xA0)
            || bytes.Zip(bytes.Skip(1)).Any(pair => (pair.First & pair.Second) >= 0x80);
        return isGarbled && western.GetString(bytes) == name ? bytes : Encoding.UTF8.GetBytes(name);
    }
}
