using System.IO.Compression;
using ImageFilters.Codecs;
using static ImageFilters.Tests.PdfFiles;

namespace ImageFilters.Tests.Pdf;

/// <summary>
/// A small file that asks for endless work is refused with its cause. The bytes that were allocated measure the work that was done.
/// </summary>
public class PdfLimitTests
{
    private const string Catalog = "<</Type /Catalog /Pages 2 0 R>>", Grey8 = "/ColorSpace /DeviceGray /BitsPerComponent 8";

    /// <summary>A quarter of a gigabyte of zeros, deflated.</summary>
    private static readonly byte[] Bomb = Deflated(256);

    private static readonly Dictionary<string, (Func<byte[]> Make, string Cause)> Files = new()
    {
        ["a tree that is its own child"] = (() => Of([Catalog, "<</Type /Pages /Kids [2 0 R]>>"]), "cycle"),
        ["a long cycle of trees"] =
            (() => Of([Catalog, .. Enumerable.Range(0, 3000).Select(index => Tree($"{2 + (index + 1) % 3000} 0 R"))]), "cycle"),
        ["a tree that doubles"] = (() => Of([Catalog, .. Chain(60, next => Tree($"{next} 0 R {next} 0 R")), "<</Type /Page>>"]), "cycle"),
        ["a deep tree"] = (() => Of([Catalog, .. Chain(20_000, next => Tree($"{next} 0 R")), "<</Type /Page>>"]), "no page that is"),
        ["too many pages"] = (() => Of([Catalog, Tree(Repeated("3 0 R ", 20_001)), "<</Type /Page>>"]), "too many pages"),
        ["references in a cycle"] = (() => Of([Catalog, "3 0 R", "2 0 R"]), "cycle"),
        ["nested arrays"] = (() => OnePage(Grey, page: $"/Deep {Repeated("[", 100_000)}{Repeated("]", 100_000)}"), "nested too deeply"),
        ["nested dictionaries"] =
            (() => OnePage(Grey, page: $"{Repeated("/A <<", 100_000)}{Repeated(">>", 100_000)}"), "nested too deeply"),
        ["nested content"] = (() => OnePage(Grey, Draw + Repeated("[", 100_000)), "nested too deeply"),
        ["a form that draws itself"] = (() => OnePage(Grey, "/Fm Do", further: Form("/Fm Do")), "cycle"),
        ["forms that multiply"] =
            (() => OnePage(Grey, "/Fm Do", further: [.. Enumerable.Range(7, 12).Select(Multiplying), Form("")]), "draw far more"),
        ["a palette of itself"] = (() => OnePage(Image("/ColorSpace 6 0 R", Noise(400)), further: "[/Indexed 6 0 R 1 (ab)]"), "Indexed"),
        ["a picture that inflates"] = (() => OnePage(Image($"{Grey8} /Filter /FlateDecode", Bomb)), "inflates"),
        ["a picture that inflates twice"] = (() => OnePage(Image($"{Grey8} /Filter [/Fl /Fl]", Zlib.Compress(Bomb))), "inflates"),
        ["a JPEG that inflates"] = (() => OnePage(Image($"{Grey8} /Filter [/FlateDecode /DCTDecode]", Bomb)), "inflates"),
        ["content that inflates"] =
            (() => OnePage(Grey, "/Fm Do", further: Stream("/Subtype /Form /Filter /FlateDecode", Bomb)), "inflates"),
        ["a profile that inflates"] =
            (() => OnePage(Image("/ColorSpace [/ICCBased 6 0 R]", Noise(400)), further: Stream("/N 1 /Filter /Fl", Bomb)), "inflates"),
        ["XMP that inflates"] =
            (() => OnePage(Grey, catalog: "/Metadata 6 0 R", further: Stream("/Filter /FlateDecode", Bomb)), "inflates"),
        ["a table that inflates"] = (() => WithTable("/Size 4 /Filter /FlateDecode", Bomb), "inflates"),
        ["a table of billions"] = (() => WithTable("/Size 2000000000", new byte[16]), "more objects"),
        ["too many pixels"] = (() => OnePage(Image($"{Grey8} /Filter /FlateDecode", Bomb, 16_384, 16_384)), "megapixels"),
        ["too many pixels, mostly cut off"] =
            (() => OnePage(Image(Grey8, Noise(9), 60_000, 60_000), "60000 0 0 60000 0 0 cm /Im Do"), "megapixels"),
        ["pixels that are only claimed"] =
            (() => OnePage(Image($"{Grey8} /Filter /FlateDecode", Zlib.Compress(Noise(9)), 15_000, 15_000)), "does not fill"),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ItIsRefusedAfterLittleWork(string name)
    {
        byte[] file = Files[name].Make();
        long before = GC.GetAllocatedBytesForCurrentThread();
        ImageException error = Assert.Throws<ImageException>(() => Pictures.Read(file));
        Assert.Contains(Files[name].Cause, error.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
    }

    private static string Tree(string kids) => $"<</Type /Pages /Kids [{kids}]>>";

    private static IEnumerable<string> Chain(int count, Func<int, string> linkTo) => Enumerable.Range(3, count).Select(linkTo);

    private static string Multiplying(int next) => Form(Repeated("/Fm Do ", 10), $"/Resources <</XObject <</Fm {next} 0 R>>>>");

    private static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static byte[] WithTable(string entries, byte[] data) =>
        Bytes($"%PDF-1.7\n1 0 obj\n{Stream($"/Type /XRef /W [1 2 1] /Root 2 0 R {entries}", data)}\nendobj\nstartxref\n9\n%%EOF\n");

    private static byte[] Deflated(int megabytes)
    {
        using var bytes = new MemoryStream();
        using (var sink = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            byte[] zeros = new byte[1 << 20];
            for (int count = 0; count < megabytes; count++)
            {
                sink.Write(zeros);
            }
        }

        return bytes.ToArray();
    }
}
