using ImageFilters;
using ImageFilters.Codecs;
using ImageFilters.Fitting;

if (args is not [var kodak, var samples, var output])
{
    Console.Error.WriteLine("Usage: <Kodak folder> <samples folder> <output folder>");
    return 2;
}

// Kodak 13 to 24 are kept for testing.
RasterImage[] pictures = [.. Directory.GetFiles(kodak).Order().Take(12).Concat(Directory.GetFiles(samples).Order()).Select(Load)];
File.WriteAllText(Path.Combine(output, "SslgdTables.cs"), SslgdFit.Run(pictures));
Console.WriteLine($"Fitted SSLGD's tables on {pictures.Length} pictures.");
return 0;

static RasterImage Load(string path)
{
    using FileStream file = File.OpenRead(path);
    return ImageReader.Read(file, new ImageOrigin(path)).Pages[0];
}
