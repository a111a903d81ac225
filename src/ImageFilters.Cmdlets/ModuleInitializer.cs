namespace ImageFilters.Cmdlets;

/// <summary>Starts loading and compiling the JPEG codec while PowerShell finishes the import.</summary>
public sealed class ModuleInitializer : IModuleAssemblyInitializer
{
    public void OnImport() => WarmUp.Once(GetType(), image =>
    {
        using var file = new MemoryStream(ImageWriter.Encode(ImageFormat.Jpeg, [image], new WriteRequest()).ToArray());
        ImageReader.Read(file, new ImageOrigin(image.Name));
    });
}
