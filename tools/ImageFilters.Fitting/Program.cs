using ImageFilters;
using ImageFilters.Codecs;
using ImageFilters.Fitting;

if (args is not [var table and ("learned" or "sslgd"), var kodak, var samples, var output])
{
    Console.Error.WriteLine("Usage: learned|sslgd <Kodak folder> <samples folder> <output folder>");
    return 2;
}

// Kodak 13 to 24 and the enlargement benchmarks are kept for testing.
RasterImage[] pictures = [.. Directory.GetFiles(kodak).Order().Take(12).Concat(Directory.GetFiles(samples).Order()).Select(Load)];
if (table == "sslgd")
{
    File.WriteAllText(Path.Combine(output, "SslgdTables.cs"), SslgdFit.Run(pictures));
}
else
{
    Parallel.For(2, 5, factor => File.WriteAllBytes(Path.Combine(output, LearnedInterpolator.TableName(factor)), new LearnedFit(factor).Run(pictures)));
}

Console.WriteLine($"Fitted the {table} tables on {pictures.Length} pictures.");
return 0;

static RasterImage Load(string path)
{
    using FileStream file = File.OpenRead(path);
    return ImageReader.Read(file, new ImageOrigin(path)).Pages[0];
}
