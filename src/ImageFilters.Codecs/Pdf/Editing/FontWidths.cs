namespace ImageFilters.Codecs;

/// <summary>How far a font advances with each letter, by its dictionary alone (ISO 32000-1, 9.6.2 and 9.7.4.3).</summary>
internal sealed class FontWidths
{
    private const double Typical = 550, Courier = 600;

    /// <summary>The standard fonts need not state their widths. These are for the codes from 32 to 126, in thousandths of an em.</summary>
    private static readonly short[] Helvetica =
    [
        278, 278, 355, 556, 556, 889, 667, 222, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556, 556,
        556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667,
        778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 222, 556, 556, 500, 556, 556, 278, 556, 556, 222,
        222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
    ];

    private static readonly short[] HelveticaBold =
    [
        278, 333, 474, 556, 556, 889, 722, 278, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556, 556,
        556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667, 611, 778, 722, 278, 556, 722, 611, 833, 722, 778, 667, 778,
        722, 667, 611, 722, 667, 944, 667, 667, 611, 333, 278, 333, 584, 556, 278, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278,
        556, 278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
    ];

    private static readonly short[] Times =
    [
        250, 333, 408, 500, 500, 833, 778, 333, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500, 500, 500, 500, 500, 500, 500,
        500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611, 556, 722, 722, 333, 389, 722, 611, 889, 722, 722, 556, 722,
        667, 556, 611, 722, 722, 944, 722, 722, 611, 333, 278, 333, 469, 500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278,
        500, 278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541,
    ];

    private static readonly short[] TimesBold =
    [
        250, 333, 555, 500, 500, 1000, 833, 333, 333, 333, 500, 570, 250, 333, 250, 278, 500, 500, 500, 500, 500, 500, 500, 500,
        500, 500, 333, 333, 570, 570, 570, 500, 930, 722, 667, 722, 722, 667, 611, 778, 778, 389, 500, 778, 667, 944, 722, 778, 611,
        778, 722, 556, 667, 722, 722, 1000, 722, 722, 667, 333, 278, 333, 581, 500, 333, 500, 556, 444, 556, 444, 333, 500, 556,
        278, 333, 556, 278, 833, 556, 500, 556, 556, 444, 389, 333, 556, 500, 722, 500, 500, 444, 394, 220, 394, 520,
    ];

    /// <summary>By their first code, in order.</summary>
    private readonly (int First, int Last, double Width)[] ranges;

    private readonly int[] firsts;
    private readonly double otherWidth, unit;
    private readonly bool isComposite;

    public FontWidths(PdfValue font)
    {
        PdfValue descendant = font["DescendantFonts"][0], encoding = font["Encoding"];
        isComposite = font["Subtype"].Name == "Type0";
        IsVertical = encoding.Name?.EndsWith("-V", StringComparison.Ordinal) == true || encoding["WMode"].Integer == 1;
        unit = font["FontMatrix"][0].Number ?? 0.001;
        string name = font["BaseFont"].Name ?? "";

        // Under another encoding than the identity, a code is not the number that the widths go by.
        bool isByNumber = encoding.Name is "Identity-H" || encoding.IsStream;
        (IEnumerable<(int First, int, double)> listed, otherWidth) = font switch
        {
            _ when IsVertical => ([], 1000),
            _ when isComposite => (isByNumber ? Composite([.. descendant["W"].Items]) : [], descendant["DW"].Number ?? 1000),
            _ when font["Widths"].IsArray =>
                (From(font["FirstChar"].Integer ?? 0, font["Widths"].Numbers), font["FontDescriptor"]["MissingWidth"].Number ?? 0),
            _ when name.Contains("Courier", StringComparison.Ordinal) => ([], Courier),
            _ => (From(' ', Standard(name).Select(width => (double)width)), Typical),
        };
        ranges = [.. listed.OrderBy(range => range.First)];
        firsts = Array.ConvertAll(ranges, range => range.First);
    }

    public bool IsVertical { get; }

    /// <summary>
    /// The bytes of each letter of a string, and its advance in ems. A composite font is taken to have two bytes for each.
    /// </summary>
    public IEnumerable<(string Code, double Ems)> Split(string text) =>
        text.Chunk(isComposite ? 2 : 1)
            .Select(bytes => (new string(bytes), unit * WidthOf(bytes.Aggregate(0, (code, next) => 256 * code + next))));

    private static short[] Standard(string name) => name.Contains("Bold", StringComparison.Ordinal) is var isBold
        && name.Contains("Times", StringComparison.Ordinal) ? (isBold ? TimesBold : Times) : (isBold ? HelveticaBold : Helvetica);

    private static IEnumerable<(int, int, double)> From(int first, IEnumerable<double> widths) =>
        widths.Select((width, index) => (first + index, first + index, width));

    /// <summary>The list has a first code with an array of widths, or a first and a last code with one width, again and again.</summary>
    private static List<(int, int, double)> Composite(PdfValue[] list)
    {
        const int MostCodes = 1 << 16;
        List<(int, int, double)> found = [];
        for (int at = 0; at + 1 < list.Length && found.Count < MostCodes; at += list[at + 1].IsArray ? 2 : 3)
        {
            int first = list[at].Integer ?? 0;
            found.AddRange(list[at + 1].IsArray
                ? From(first, list[at + 1].Numbers)
                : [(first, list[at + 1].Integer ?? 0, list.ElementAtOrDefault(at + 2)?.Number ?? 0)]);
        }

        return found;
    }

    private double WidthOf(int code)
    {
        int found = Array.BinarySearch(firsts, code), index = found >= 0 ? found : ~found - 1;
        return index >= 0 && code <= ranges[index].Last ? ranges[index].Width : otherWidth;
    }
}
