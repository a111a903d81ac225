using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests;

/// <summary>A small scanned page in each coding, colour space and placing that needs no other program to make.</summary>
internal static class PdfSeeds
{
    private const string Rgb = "/ColorSpace /DeviceRGB /BitsPerComponent 8", Bits = "/ColorSpace /DeviceGray /BitsPerComponent 1";

    private static readonly byte[] Fax = LibTiff.ToGroup4(Noise(3 * Height), Width, Height);

    public static IReadOnlyDictionary<string, byte[]> All { get; } = new Dictionary<string, byte[]>
    {
        ["grey"] = OnePage(Grey),
        ["two bits"] = OnePage(Image("/ColorSpace /DeviceGray /BitsPerComponent 2", Noise(6 * Height))),
        ["four bits of RGB"] = OnePage(Image("/ColorSpace /DeviceRGB /BitsPerComponent 4", Noise(36 * Height))),
        ["sixteen bits"] = OnePage(Image("/ColorSpace /DeviceRGB /BitsPerComponent 16", Noise(6 * Width * Height))),
        ["inverted"] = OnePage(Image($"{Bits} /Decode [1 0]", Noise(3 * Height))),
        ["narrowed ranges"] = OnePage(Image($"{Rgb} /Decode [1 0 0.2 0.8 0 0.5]", Photo.Samples)),
        ["CMYK"] = OnePage(Image("/ColorSpace /DeviceCMYK /BitsPerComponent 8", Noise(4 * Width * Height))),
        ["palette"] = OnePage(
            Image($"/ColorSpace [/Indexed /DeviceRGB 15 <{Convert.ToHexString(Noise(48))}>] /BitsPerComponent 4", Noise(12 * Height))),
        ["palette of inks in a stream"] = OnePage(
            Image("/ColorSpace [/Indexed /DeviceCMYK 255 6 0 R] /BitsPerComponent 8", Noise(Width * Height)),
            further: Stream("", Noise(1024, 2))),
        ["stencil"] = OnePage(Image("/ImageMask true", Noise(3 * Height))),
        ["inverted blue stencil"] = OnePage(Image("/ImageMask true /Decode [1 0]", Noise(3 * Height)), "0 0.2 1 rg " + Draw),
        ["soft mask"] = OnePage(Image($"{Rgb} /SMask 6 0 R", Photo.Samples), further: Grey),
        ["stencil mask"] = OnePage(Image($"{Rgb} /Mask 6 0 R", Photo.Samples), further: Image("/ImageMask true", Noise(3 * Height))),
        ["colour key"] = OnePage(Image("/ColorSpace /DeviceGray /BitsPerComponent 8 /Mask [0 99]", Noise(Width * Height))),
        ["Flate"] = OnePage(Image($"{Rgb} /Filter /FlateDecode", Zlib.Compress(Photo.Samples))),
        ["PNG predictors"] = OnePage(Image(
            $"{Rgb} /Filter /FlateDecode /DecodeParms <</Predictor 15 /Colors 3 /Columns 24>>",
            Zlib.Compress([.. Noise(72 * Height).Chunk(72).SelectMany((row, y) => row.Prepend((byte)(y % 5)))]))),
        ["TIFF predictor"] =
            OnePage(Image($"{Rgb} /Filter /FlateDecode /DecodeParms <</Predictor 2 /Colors 3 /Columns 24>>", Zlib.Compress(Photo.Samples))),
        ["TIFF predictor on four bits"] = OnePage(Image(
            "/ColorSpace /DeviceGray /BitsPerComponent 4 /Filter /FlateDecode "
                + "/DecodeParms <</Predictor 2 /BitsPerComponent 4 /Columns 24>>",
            Zlib.Compress(Noise(12 * Height)))),
        ["runs"] = OnePage(Image($"{Bits} /Filter /RunLengthDecode", [19, .. Noise(20), 257 - 28, 0xF0, 128])),
        ["hexadecimal Flate"] = OnePage(
            Image($"{Rgb} /Filter [/ASCIIHexDecode /FlateDecode]", Bytes(Convert.ToHexString(Zlib.Compress(Photo.Samples)) + ">"))),
        ["JPEG"] = OnePage(Image($"{Rgb} /Filter /DCTDecode", Pictures.Encode(Photo, ".jpg"))),
        ["deflated JPEG"] = OnePage(Image($"{Rgb} /Filter [/FlateDecode /DCTDecode]", Zlib.Compress(Pictures.Encode(Photo, ".jpg")))),
        ["Group 4"] = OnePage(Image($"{Bits} /Filter /CCITTFaxDecode /DecodeParms <</K -1 /Columns 24>>", Fax)),
        ["Group 4 with black as 1"] =
            OnePage(Image($"{Bits} /Filter [/CCITTFaxDecode] /DecodeParms [<</K -1 /Columns 24 /BlackIs1 true>>]", Fax)),
        ["JBIG2"] = OnePage(Image($"{Bits} /Filter /JBIG2Decode", Jbig2())),
        ["inline"] =
            OnePage("null", $"q 24 0 0 16 0 0 cm BI /W 24 /H 16 /BPC 8 /CS /RGB /F /AHx ID {Convert.ToHexString(Photo.Samples)}> EI Q"),
        ["turned 90"] = OnePage(Grey, page: "/Rotate 90"),
        ["turned 180"] = OnePage(Grey, page: "/Rotate 180"),
        ["turned -90"] = OnePage(Grey, page: "/Rotate -90"),
        ["mirrored"] = OnePage(Grey, "-24 0 0 16 24 0 cm /Im Do"),
        ["sideways on a turned page"] = OnePage(Grey, "0 24 16 0 0 0 cm /Im Do", "/MediaBox [0 0 16 24] /Rotate 270"),
        ["cropped"] = OnePage(Grey, page: "/CropBox [3 2 20 12] /Rotate 90"),
        ["shifted"] = OnePage(Grey, "1 0 0 1 -100 50 cm " + Draw, "/MediaBox [-76 66 -100 50]"),
        ["in a form"] = OnePage(Grey, "2 0 0 2 0 0 cm /Fm Do", further: Form(Draw, "/Matrix [0.5 0 0 0.5 0 0]")),
        ["clipped on white"] = OnePage(Grey, "1 g 0 0 24 16 re f 0 0 m 24 0 l 24 16 l 0 16 l h W n " + Draw),
        ["invisible text"] = OnePage(Grey, Draw + "BT /F 6 Tf 3 Tr 2 5 Td (word) Tj ET"),
        ["transparent text"] = OnePage(Grey, Draw + "/Clear gs BT /F 6 Tf 2 5 Td (word) Tj ET"),
        ["text beneath"] = OnePage(Grey, "BT /F 6 Tf 2 5 Td [(word)] TJ ET " + Draw),
        ["unbalanced"] = OnePage(Grey, "q q BT /F 6 Tf 3 Tr 2 5 Td (word) Tj ET " + Draw),
    };

    /// <summary>Two scans and a typed page, with tags, a layer, labels, a bookmark, a name, a field, a cover, and text in a form.</summary>
    public static byte[] Document { get; } = OfPages(
        "ptp",
        "/Outlines <</First 6 0 R>> /Names <</Dests <</Kids [<</Names [(a) <</D [3 0 R /XYZ 9 9 0]>>]>>]>>>> /Dests <</b [5 0 R /Fit]>> "
            + "/AcroForm <</Fields [7 0 R] /CO [7 0 R] /DR <</Font <</F 10 0 R>>>>>> /PageLabels <</Nums [0 <</S /r>> 2 <</St 4>>]>> "
            + "/OCProperties <</OCGs [8 0 R] /D <</ON [8 0 R] /Order [8 0 R]>>>> "
            + "/StructTreeRoot <</K [<</S /P /Pg 5 0 R /K 0>> <</Pg 3 0 R /K [<</Type /MCR /Stm 9 0 R /MCID 0>>]>>]>>",
        page => page > 1 ? "" : "/Contents 11 0 R /StructParents 0 /Annots [7 0 R <</Subtype /Link /Rect [1 1 5 5] /Dest /b>> "
            + "<</Subtype /Square /Rect [2 2 20 9] /OC 8 0 R /AP <</N 12 0 R>>>>] "
            + "/Resources <</XObject <</Im 16 0 R /Fm 9 0 R>> /Properties <</L 8 0 R>> /Font <</F 10 0 R>>>>",
        "<</Title (One) /A <</S /GoTo /D (a)>> /Count 0>>",
        "<</Subtype /Widget /FT /Tx /T (name) /Rect [1 1 9 6] /MK <</BG [1]>> /P 3 0 R>>",
        "<</Type /OCG /Name (Scan)>>",
        Form("BT /F 4 Tf 3 Tr 90 Tz 5 TL 2 9 Td /Span <</ActualText (ab)>> BDC [<00410042> -900 <0043>] TJ EMC 1 2 <0044> \" ET"),
        "<</Subtype /Type0 /Encoding /Identity-H /DescendantFonts [<</DW 500 /W [65 [600 700] 67 68 400]>>]>>",
        Stream("", "/OC /L BDC /Figure <</MCID 0>> BDC " + Draw + "EMC EMC /Fm Do"),
        Form("0.5 g 0 0 24 16 re f 0.1 w 0 0 m 9 9 l S", "/Matrix [1 0 0 1 2 2]"));

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>
    /// How far Poppler's levels may be from ours: it truncates where we round, twice for inks, and has another JPEG decoder.
    /// </summary>
    public static int Tolerance(string name) => name switch { "JPEG" or "deflated JPEG" => 3, "CMYK" => 2, _ => 1 };

    /// <summary>A page's segment, and a generic region in Group 4.</summary>
    private static byte[] Jbig2()
    {
        byte[] size = [0, 0, 0, Width, 0, 0, 0, Height];
        return [.. Segment(0, 48, [.. size, .. new byte[11]]), .. Segment(1, 38, [.. size, .. new byte[9], 1, .. Fax])];

        static byte[] Segment(byte number, byte type, byte[] data) =>
            [0, 0, 0, number, type, 0, 1, 0, 0, (byte)(data.Length >> 8), (byte)data.Length, .. data];
    }
}
