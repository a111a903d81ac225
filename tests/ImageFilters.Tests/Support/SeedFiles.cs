using ImageFilters.Codecs;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Bmp;
using Sdcb.SimdCodecs.Gif;
using Sdcb.SimdCodecs.Jpeg;
using Sdcb.SimdCodecs.Png;
using Sdcb.SimdCodecs.Webp;

namespace ImageFilters.Tests;

/// <summary>Small, whole files of every format and kind: those of the everyday folder, and kinds that it lacks.</summary>
internal static class SeedFiles
{
    private static readonly string[] Everyday =
    [
        "animated.gif", "cmyk.jpg", "deep.png", "deep.tif", "fax.tif", "grey.jpg", "lossless.webp", "narrow-interlaced.png", "pages.tif", "palette.png",
        "phone.jpg", "profile.jpg", "profile.png", "profile.tif", "profile.webp", "progressive.jpg", "tiled.tif", "two-pictures.jpg",
    ];

    public static IReadOnlyDictionary<string, byte[]> All { get; } = Make();

    public static TheoryData<string> Names => [.. All.Keys];

    private static Dictionary<string, byte[]> Make()
    {
        Dictionary<string, byte[]> files = Everyday.ToDictionary(name => name, name => Pictures.Bytes($"everyday/{name}"));
        RasterImage phone = Pictures.Load("everyday/phone.jpg").Crop(0, 0, 24, 16), photo = Pictures.Load("everyday/plain.png");
        foreach (string extension in (string[])[".png", ".tif", ".webp", ".bmp"])
        {
            files["metadata" + extension] = Pictures.Encode(phone, extension);
        }

        files["restarts.jpg"] = JpegEncoder.Encode(photo.Samples, photo.Width, photo.Height, 3, new() { RestartInterval = 4, OptimizeHuffman = true });
        files["still.gif"] = GifEncoder.Encode(phone.Samples, 24, 16, 3);
        files["packed.bmp"] = BmpEncoder.Encode(phone.Samples, 24, 16, 3, new() { Format = BmpEncodeFormat.Indexed8, Rle = true });
        files["cutout.webp"] = Pictures.Encode(Pictures.Load("everyday/cutout-on-white.png"), ".webp", new WriteRequest { Quality = 60 });

        var png = new PngAnimationEncoder(8, 8);
        var webp = new WebpAnimationEncoder(8, 8, new() { Mode = WebpAnimationMode.Lossless });
        foreach (byte level in (byte[])[10, 120, 230])
        {
            byte[] frame = [.. Enumerable.Repeat(level, 8 * 8 * 3)];
            png.AddFrame(frame, PixelFormat.Rgb24, TimeSpan.FromSeconds(1));
            webp.AddFrame(frame, PixelFormat.Rgb24, TimeSpan.FromSeconds(1));
        }

        (files["animated.png"], files["animated.webp"]) = (png.Encode(), webp.Encode());
        return files;
    }
}
