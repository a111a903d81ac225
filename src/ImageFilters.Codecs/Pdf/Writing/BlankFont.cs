using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// A font for invisible text. Each character has a code of two bytes, which ToUnicode explains, and all share one glyph with no outline.
/// </summary>
internal static class BlankFont
{
    /// <summary>In thousandths of the font's size.</summary>
    public const short Advance = 500, Ascent = 800, Descent = -200;

    /// <summary>A CMap takes no more entries in one block.</summary>
    private const int BlockSize = 100;

    /// <summary>The character at an index has the code one higher, since code 0 stands for a missing one.</summary>
    public static OutputReference Write(IReadOnlyList<Rune> characters, PdfOutput output)
    {
        NameToken name = Tokens.Name("ImageFiltersBlank");
        byte[] program = TrueType();
        byte[] glyphOfEachCode = BigEndian([0, .. Enumerable.Repeat(1, characters.Count)]);
        OutputReference descriptor = output.Add(Tokens.Dictionary(
            ("Type", Tokens.Name("FontDescriptor")), ("FontName", name), ("Flags", Tokens.Number(5)),
            ("FontBBox", Tokens.Numbers(0, Descent, Advance, Ascent)), ("ItalicAngle", Tokens.Number(0)), ("StemV", Tokens.Number(80)),
            ("Ascent", Tokens.Number(Ascent)), ("Descent", Tokens.Number(Descent)), ("CapHeight", Tokens.Number(Ascent)),
            ("FontFile2", output.Add(Tokens.Deflated(Tokens.Dictionary(("Length1", Tokens.Number(program.Length))), program)))));
        OutputReference glyphs = output.Add(Tokens.Dictionary(
            ("Type", Tokens.Name("Font")), ("Subtype", Tokens.Name("CIDFontType2")), ("BaseFont", name),
            ("CIDSystemInfo", Tokens.Dictionary(
                ("Registry", new StringToken("Adobe")), ("Ordering", new StringToken("Identity")), ("Supplement", Tokens.Number(0)))),
            ("FontDescriptor", descriptor), ("DW", Tokens.Number(Advance)),
            ("CIDToGIDMap", output.Add(Tokens.Deflated(null, glyphOfEachCode)))));
        return output.Add(Tokens.Dictionary(
            ("Type", Tokens.Name("Font")), ("Subtype", Tokens.Name("Type0")), ("BaseFont", name), ("Encoding", Tokens.Name("Identity-H")),
            ("DescendantFonts", Tokens.Array(glyphs)), ("ToUnicode", output.Add(Tokens.Deflated(null, ToUnicode(characters))))));
    }

    private static byte[] ToUnicode(IReadOnlyList<Rune> characters)
    {
        IEnumerable<string> blocks = characters
            .Select((character, index) => $"<{index + 1:X4}> <{Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes($"{character}"))}>\n")
            .Chunk(BlockSize).Select(block => $"{block.Length} beginbfchar\n{string.Concat(block)}endbfchar\n");
        return Encoding.ASCII.GetBytes($"""
            /CIDInit /ProcSet findresource begin 12 dict begin begincmap
            /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
            /CMapName /Adobe-Identity-UCS def /CMapType 2 def
            1 begincodespacerange <0000> <FFFF> endcodespacerange
            {string.Concat(blocks)}endcmap CMapName currentdict /CMap defineresource pop end end
            """);
    }

    /// <summary>The tables that a PDF needs of a TrueType font, for two empty glyphs, in fields of 16 bits.</summary>
    private static byte[] TrueType()
    {
        const int UnitsPerEm = 1000, Glyphs = 2;
        (string Tag, int[] Fields)[] tables =
        [
            ("glyf", [0, 0]),

            // Version, revision, checksum, magic number and flags; the em; two dates; the bounds; style, least size, direction and formats.
            ("head", [1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, UnitsPerEm, .. new int[8], 0, Descent, Advance, Ascent, 0, 1, 2, 0, 0, 0]),

            // Version; heights and line gap; widths and bearings; the caret's slope and offset; reserved; the count of widths.
            ("hhea", [1, 0, Ascent, Descent, 0, Advance, 0, 0, Advance, 1, 0, 0, .. new int[5], Glyphs]),
            ("hmtx", [Advance, 0, Advance, 0]),
            ("loca", [0, 0, 0, 0]),

            // Version and count; no points or contours; one zone; no instructions.
            ("maxp", [1, 0, Glyphs, 0, 0, 0, 0, 1, .. new int[8]]),
        ];

        // Version, count, and the three numbers for a binary search among six tables.
        List<byte> file = [.. BigEndian([1, 0, tables.Length, 64, 2, 32])];
        int offset = file.Count + 16 * tables.Length;
        foreach ((string tag, int[] fields) in tables)
        {
            uint checksum = fields.Chunk(2).Aggregate(0u, (sum, pair) => sum + ((uint)pair[0] << 16) + (ushort)pair[1]);

            // These two are padded by a field, to a multiple of four bytes.
            int length = 2 * (tag is "head" or "loca" ? fields.Length - 1 : fields.Length);
            file.AddRange([.. Encoding.ASCII.GetBytes(tag), .. BigEndian([(int)(checksum >> 16), (int)checksum, 0, offset, 0, length])]);
            offset += 2 * fields.Length;
        }

        return [.. file, .. BigEndian(tables.SelectMany(table => table.Fields))];
    }

    private static byte[] BigEndian(IEnumerable<int> fields) => [.. fields.SelectMany(field => new[] { (byte)(field >> 8), (byte)field })];
}
