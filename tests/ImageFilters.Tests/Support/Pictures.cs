using ImageFilters.Codecs;

namespace ImageFilters.Tests;

/// <summary>The repository's test pictures, and the corpus where there is one.</summary>
internal static class Pictures
{
    /// <summary>The tests run from the build's folder, and use the checkout's companion module.</summary>
    [System.Runtime.CompilerServices.ModuleInitializer]
    internal static void FindCompanion() => Companion.ModuleFolder = PathOf("../..");

    public static string Corpus { get; } = Environment.GetEnvironmentVariable("IMAGEFILTERS_CORPUS");

    /// <summary>From this assembly, since under Wine and qemu the program that runs it lies elsewhere.</summary>
    public static string PathOf(string name) => Path.GetFullPath(Path.Combine(typeof(Pictures).Assembly.Location, "../../../../../tests/pictures", name));

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    public static RasterImage Load(string name) => Decode(Bytes(name));

    public static RasterImage Decode(byte[] file) => Assert.Single(Read(file).Pages);

    public static DecodedFile Read(byte[] file, int? frame = null, double maxMegapixels = PixelLimit.DefaultMegapixels) =>
        ImageReader.Read(new MemoryStream(file), new ImageOrigin("test") { MaxMegapixels = maxMegapixels }, frame);

    public static byte[] Encode(RasterImage image, string extension, WriteRequest request = null) =>
        ImageWriter.Encode(ImageFormat.ForExtension(extension), [image], request ?? new WriteRequest()).ToArray();

    public static RasterImage AsJpeg(RasterImage image, int quality) => Decode(Encode(image, ".jpg", new WriteRequest { Quality = quality }));

    public static ImageInfo InfoOf(byte[] file) => ImageReader.ReadInfo(new MemoryStream(file), new ImageOrigin("test"));

    public static bool IsMarked(byte[] file) => ImageReader.Open(new MemoryStream(file), 1, default).File.IsMarkedAsResult;

    /// <summary>An 8-bit picture from a function of x, y and channel.</summary>
    public static RasterImage Draw(int width, int height, int channels, Func<int, int, int, double> level) =>
        Grid.From(width, height, channels, level).ToImage(8);
}

/// <summary>A test that is reported as skipped where IMAGEFILTERS_CORPUS is not set.</summary>
public sealed class CorpusFactAttribute : FactAttribute
{
    public CorpusFactAttribute(params string[] tools) => Skip = string.IsNullOrEmpty(Pictures.Corpus) ? "IMAGEFILTERS_CORPUS is not set." : Tools.Missing(tools);
}
