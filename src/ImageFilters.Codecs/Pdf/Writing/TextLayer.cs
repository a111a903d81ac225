using System.Numerics;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>The invisible text over a picture: a form in the picture's pixels, in which each word is stretched over its print.</summary>
internal sealed class TextLayer
{
    /// <summary>
    /// Readers find columns by joining lines that are less than about 1.5 font sizes apart, and mix up the columns where that fails.
    /// So the font size is the distance between lines, within bounds that are shares of a line's box.
    /// </summary>
    private const float LeastSize = 0.6f, MostSize = 1.1f;

    /// <summary>In font sizes below the middle of the line.</summary>
    private const float Baseline = (BlankFont.Ascent + BlankFont.Descent) / 2000f;

    /// <summary>
    /// Every other column is lowered by this many font sizes. Poppler takes paragraphs that are level for a table's cells.
    /// </summary>
    private const float ColumnOffset = 0.2f;

    /// <summary>
    /// Lines within this ratio of the page's usual height get its font size, since readers start a new block where that changes.
    /// </summary>
    private const float SameSize = 1.3f;

    /// <summary>In font sizes. Readers join words that are much closer, even with a space between them.</summary>
    private const float LeastSpace = 0.2f;

    private readonly OrderedDictionary<Rune, int> codes = [];

    // Mode 3 neither fills nor strokes. A form inherits the spacing that the page has left.
    private readonly StringBuilder content = new("BT 3 Tr 0 Tc 0 Tw 0 Ts\n");

    /// <summary>None for a picture whose text was not read.</summary>
    public static PageLayer[] Write(RasterImage page, PdfOutput output)
    {
        if (page.Metadata.Text is not { } text)
        {
            return [];
        }

        float height = Median([.. text.Rows.SelectMany(row => row).Select(line => line.Height)]);
        float[] steps = [.. text.Rows.Zip(text.Rows.Skip(1), (row, next) =>
            Vector2.Dot(next[0].At(0, 0.5f) - row[0].At(0, 0.5f), Vector2.Normalize(row[0].Box.Y)))];
        float size = Math.Clamp(Median(steps), LeastSize * height, MostSize * height);
        var layer = new TextLayer();
        for (int row = 0, column = 0; row < text.Rows.Count; row++)
        {
            column += row > 0 && steps[row - 1] < -height ? 1 : 0;
            foreach (TextLine line in text.Rows[row])
            {
                float ratio = line.Height / height;
                layer.Add(line, ratio is > 1 / SameSize and < SameSize ? size : size * ratio, Baseline + column % 2 * ColumnOffset);
            }
        }

        DictionaryToken form = Tokens.Dictionary(
            ("Type", Tokens.Name("XObject")), ("Subtype", Tokens.Name("Form")), ("BBox", Tokens.Numbers(0, 0, page.Width, page.Height)),
            ("Resources", Tokens.Dictionary(("Font", Tokens.Dictionary(("Blank", BlankFont.Write(layer.codes.Keys, output)))))));
        return [new PageLayer(output.Add(Tokens.Deflated(form, Encoding.ASCII.GetBytes($"{layer.content}ET"))), Affine.Shift(0, 0))];
    }

    private static float Median(float[] values) => values.Order().ElementAtOrDefault(values.Length / 2);

    private static string Numbers(params float[] numbers) => string.Join(' ', numbers.Select(number => PdfText.Of(Math.Round(number, 4))));

    private void Add(TextLine line, float size, float baseline)
    {
        float length = line.Box.X.Length();
        Vector2 along = Vector2.Normalize(line.Box.X), up = -Vector2.Normalize(line.Box.Y);
        Vector2 origin = line.At(line.Words[0].Start, 0.5f) - up * baseline * size;
        content.Append("/Blank ").Append(Numbers(size)).Append(" Tf ")
            .Append(Numbers(along.X, along.Y, up.X, up.Y, origin.X, origin.Y)).Append(" Tm\n");
        for (int index = 0; index < line.Words.Count; index++)
        {
            LineWord word = line.Words[index];
            float width = (word.End - word.Start) * length;
            float room = index + 1 < line.Words.Count ? (line.Words[index + 1].Start - word.Start) * length : width + LeastSpace * size;
            width = Math.Max(Math.Min(width, room - LeastSpace * size), Math.Min(width, room) / 2);
            Show(word.Text, width / size);
            Show(" ", (room - width) / size);
        }
    }

    /// <summary>Shows text at a width in font sizes.</summary>
    private void Show(string text, float width)
    {
        string[] shown = [.. text.EnumerateRunes().Select(character => $"{CodeOf(character):X4}")];
        float percent = 100 * width / (shown.Length * BlankFont.Advance / 1000f);
        content.Append(Numbers(MathF.Max(1, MathF.Round(percent, 1)))).Append(" Tz <").AppendJoin("", shown).Append("> Tj\n");
    }

    private int CodeOf(Rune character)
    {
        codes.TryAdd(character, codes.Count + 1);
        return codes[character];
    }
}
