using ImageFilters.Benchmarks;

switch (args)
{
    case ["picture", var width, var height, var path]:
        BenchmarkPicture.Save(BenchmarkPicture.Make(int.Parse(width, null), int.Parse(height, null)), path);
        return 0;
    case ["kernels", .. var only]:
        try
        {
            KernelRaces.Run(only.FirstOrDefault("*"));
            return 0;
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            Console.Error.WriteLine("OpenCV did not load. The benchmarks need Linux on x64, with Debian's libgtk-3-0.");
            return 1;
        }

    default:
        Console.Error.WriteLine("Usage: kernels [wildcard] | picture <width> <height> <file>");
        return 2;
}
