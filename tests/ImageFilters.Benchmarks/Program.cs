using ImageFilters;
using ImageFilters.Benchmarks;

try
{
    switch (args)
    {
        case ["picture", var width, var height, var noise, var path]:
            BenchmarkPicture.Save(BenchmarkPicture.Make(int.Parse(width, null), int.Parse(height, null), int.Parse(noise, null)), path);
            return 0;
        case ["shaken", var path]:
            RasterImage sharp = BenchmarkPicture.Make(4000, 3000, noise: 0);
            BenchmarkPicture.Save(ImageFilters.Fitting.BlurCases.Shake(sharp, length: 60, seed: 2, roll: 16), path);
            return 0;
        case ["fourier"]:
            FourierRace.Run();
            return 0;
        case ["kernels", .. var only]:
            KernelRaces.Run(only.FirstOrDefault("*"));
            return 0;
        case ["network"]:
            NetworkRace.Run();
            return 0;
        case ["peak"]:
            NetworkPeak.Run();
            return 0;
        case ["tone"]:
            ToneRace.Run();
            return 0;
        case ["rivals"]:
            RivalScores.Run();
            return 0;
        default:
            Console.Error.WriteLine("Usage: kernels [wildcard] | network | peak | tone | rivals | fourier | shaken <file>");
            Console.Error.WriteLine("    or picture <width> <height> <noise> <file>");
            return 2;
    }
}
catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
{
    Console.Error.WriteLine("OpenCV did not load. The benchmarks need Linux on x64, with Debian's libgtk-3-0.");
    return 1;
}
