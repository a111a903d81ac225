using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using ImageFilters.Codecs;

namespace ImageFilters.Tests;

/// <summary>PDFs that are spelt out object by object, as Latin-1 text, and what other programs make of a PDF.</summary>
internal static class PdfFiles
{
    public const int Width = 24, Height = 16;

    public const string Draw = "q 24 0 0 16 0 0 cm /Im Do Q ";

    public const string Helvetica = "/Font <</F <</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>>>";

    /// <summary>Poppler shows a picture without smoothing when it is enlarged this much.</summary>
    private const int Zoom = 8;

    public static RasterImage Photo { get; } = Pictures.Load("everyday/plain.png").Crop(30, 20, Width, Height);

    public static string Grey => Image("/ColorSpace /DeviceGray /BitsPerComponent 8", Noise(Width * Height));

    /// <summary>The objects are numbered from 1, and the first is the catalog.</summary>
    public static byte[] Of(IEnumerable<string> objects, string trailer = "")
    {
        StringBuilder file = new("%PDF-1.7\n"), table = new();
        int count = 1;
        foreach (string text in objects)
        {
            table.Append(CultureInfo.InvariantCulture, $"{file.Length:D10} 00000 n \n");
            file.Append(CultureInfo.InvariantCulture, $"{count++} 0 obj\n{text}\nendobj\n");
        }

        string end = $"trailer\n<</Size {count} /Root 1 0 R {trailer}>>\nstartxref\n{file.Length}\n%%EOF\n";
        return Bytes($"{file}xref\n0 {count}\n0000000000 65535 f \n{table}{end}");
    }

    /// <summary>The page is object 3, its content 4 and its picture, /Im, 5. Any further objects start at 6, which is also /Fm.</summary>
    public static byte[] OnePage(string image, string content = Draw, string page = "", string catalog = "", params string[] further) => Of(
    [
        $"<</Type /Catalog /Pages 2 0 R {catalog}>>",
        "<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 24 16]>>",
        $"<</Type /Page /Parent 2 0 R /Contents 4 0 R {page} /Resources <<{Helvetica} /XObject <</Im 5 0 R /Fm 6 0 R>> "
            + "/ExtGState <</Clear <</ca 0>> /Half <</ca 0.5>>>>>>>>",
        Stream("", content),
        image,
        .. further,
    ]);

    /// <summary>
    /// A page for each letter: p draws a picture of its own, and t is typed. The pages are the objects from 3 on, and share their
    /// resources.
    /// The further objects follow them.
    /// </summary>
    public static byte[] OfPages(string kinds, string catalog = "", Func<int, string> entries = null, params string[] further)
    {
        int[] numbers = [.. Enumerable.Range(1, kinds.Length)];
        int contents = 2 + kinds.Length + further.Length, pictures = contents + kinds.Length;
        string listed = string.Concat(numbers.Select(page => $"/Im{page} {pictures + page} 0 R "));
        return Of(
        [
            $"<</Type /Catalog /Pages 2 0 R {catalog}>>",
            $"<</Type /Pages /Kids [{string.Concat(numbers.Select(page => $"{2 + page} 0 R "))}] /Count {kinds.Length} "
                + $"/MediaBox [0 0 24 16] /Resources <<{Helvetica} /XObject <<{listed}>>>>>>",
            .. numbers.Select(page => $"<</Type /Page /Parent 2 0 R /Contents {contents + page} 0 R {entries?.Invoke(page)}>>"),
            .. further,
            .. numbers.Select(page => Stream(
                "", kinds[page - 1] == 'p' ? $"q 24 0 0 16 0 0 cm /Im{page} Do Q {Word($"scan{page}", 3)}" : Word($"typed{page}", 0))),
            .. numbers.Select(page => Image("/ColorSpace /DeviceGray /BitsPerComponent 8", Noise(Width * Height, page))),
        ]);

        static string Word(string word, int mode) => $"BT /F 4 Tf {mode} Tr 2 5 Td ({word}) Tj ET";
    }

    public static string Stream(string entries, string data) => $"<<{entries} /Length {data.Length}>>\nstream\n{data}\nendstream";

    public static string Stream(string entries, byte[] data) => Stream(entries, Text(data));

    public static string Image(string entries, byte[] data, int width = Width, int height = Height) =>
        Stream($"/Type /XObject /Subtype /Image /Width {width} /Height {height} {entries}", data);

    public static string Form(string content, string entries = "") =>
        Stream($"/Type /XObject /Subtype /Form /BBox [0 0 24 16] {entries}", content);

    public static byte[] Noise(int count, int seed = 1)
    {
        byte[] bytes = new byte[count];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static string Text(byte[] bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static byte[] Write(IEnumerable<RasterImage> pages, WriteRequest request = null) =>
        ImageWriter.Encode(ImageFormat.Pdf, [.. pages], request ?? new WriteRequest()).ToArray();

    public static byte[] Written(WriteRequest request, Action<PageWriter> add)
    {
        using var file = new MemoryStream();
        PageWriter writer = ImageFormat.Pdf.BeginPages(file, request);
        add(writer);
        writer.Finish();
        return file.ToArray();
    }

    public static PageReader Open(byte[] file) => ImageReader.OpenDocument(new MemoryStream(file), new ImageOrigin("test"), null, default);

    public static RasterImage Inverted(RasterImage image) =>
        image.WithSamples(image.Layout, Array.ConvertAll(image.Samples, level => (byte)~level));

    public static bool Holds(string objects, byte[] data) => objects.Contains(Text(data), StringComparison.Ordinal);

    /// <summary>What a program prints of a file, whose path takes the place of the word FILE among its options.</summary>
    public static byte[] Run(string program, string options, byte[] file, int allowedExitCode = 0) => Tools.InFolder(folder =>
    {
        string path = Path.Combine(folder, "file.pdf");
        File.WriteAllBytes(path, file);
        return Tools.Run(program, options.Split(' ').Select(word => word == "FILE" ? path : word), null, allowedExitCode);
    });

    /// <summary>A part of qpdf's description of a file, such as its pages or its outlines.</summary>
    public static JsonNode Json(byte[] file, string key) => JsonNode.Parse(Run("qpdf", $"--json --json-key={key} FILE", file))[key];

    /// <summary>The words that Poppler finds on a page.</summary>
    public static string Words(byte[] file, int page = 1) =>
        string.Join(' ', Text(Run("pdftotext", $"-raw -f {page} -l {page} FILE -", file)).Split(
            (char[])null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A page as Poppler shows it, at one pixel a point.</summary>
    public static RasterImage Shown(byte[] file, int page = 1)
    {
        RasterImage large =
            Pictures.Decode(Tools.Run("pdftoppm", ["-png", "-cropbox", "-r", $"{72 * Zoom}", "-f", $"{page}", "-l", $"{page}", "-"], file));
        return Pictures.Draw(
            large.Width / Zoom, large.Height / Zoom, 3, (x, y, channel) => large.GetPixel(Zoom * x + 4, Zoom * y + 4)[channel]);
    }

    /// <summary>The greatest difference of two pictures, in levels of 255, whatever their channels and depths.</summary>
    public static int Difference(RasterImage first, RasterImage second)
    {
        Assert.Equal((first.Width, first.Height), (second.Width, second.Height));
        return Plain(first).Zip(Plain(second), (one, other) => Math.Abs(one - other)).Max();

        static byte[] Plain(RasterImage image) =>
            SampleConverter.Convert(image, image.Layout with { Channels = 3, BitDepth = 8 }, [], default).Samples;
    }

    /// <summary>All of a file's objects with their streams decompressed, once qpdf has found nothing wrong with it.</summary>
    public static string Checked(byte[] file) => Tools.InFolder(folder =>
    {
        string path = Path.Combine(folder, "file.pdf");
        File.WriteAllBytes(path, file);
        Tools.Run("qpdf", ["--check", path]);
        return Text(Tools.Run("qpdf", ["--preserve-unreferenced", "--stream-data=uncompress", path, "-"]));
    });

    /// <summary>The one strip that libtiff makes of a picture.</summary>
    public static byte[] Strip(RasterImage image, string compression)
    {
        byte[] tiff =
            Tools.Convert("tiffcp", $"-f msb2lsb -r {image.Height} -c {compression}", Pictures.Encode(image, ".tif"), ".tif", ".tif");
        return TiffPages.Find(new FileBytes(tiff))[0].Segments().Single().ToArray();
    }
}
