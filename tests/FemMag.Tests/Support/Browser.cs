using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FemMag.Tests.Support;

/// <summary>Opens a page in headless Chromium. Skips the test where that is not installed.</summary>
internal static partial class Browser
{
    // Frames are drawn on a timer, since a browser that only dumps a page need not paint.
    private const string Prelude = """
        <script>
        window.errors = [];
        addEventListener("error", event => errors.push(event.message));
        addEventListener("securitypolicyviolation", event => errors.push(event.blockedURI));
        window.requestAnimationFrame = draw => setTimeout(draw);
        window.frame = () => new Promise(done => setTimeout(done, 20));
        </script>
        """;

    /// <summary>
    /// Runs the body of an async JavaScript function in a copy of the page, and returns its value. It may `await frame()`.
    /// A script error, or an attempt to load anything, fails the test.
    /// </summary>
    public static JsonNode Run(string page, string script)
    {
        string chromium = Repository.Tool("chromium");
        using var scratch = new Scratch();
        string driver = $$"""
            <script>
            (async () => { {{script}} })().catch(error => errors.push(String(error))).then(value =>
              document.documentElement.innerHTML = `<p>answer:${encodeURIComponent(JSON.stringify({ value, errors }))}</p>`);
            </script>
            """;
        string copy = scratch.Write(
            "page.html", File.ReadAllText(page).Replace("</head>", Prelude + "</head>").Replace("</body>", driver + "</body>"));
        Outcome outcome = Command.Run(chromium, [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", $"--user-data-dir={scratch["profile"]}",
            .. Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? ["--no-sandbox"] : Array.Empty<string>(),
            "--window-size=1280,1400", "--virtual-time-budget=10000", "--dump-dom", new Uri(copy).AbsoluteUri]);
        Match answer = Answer().Match(outcome.Output);
        Assert.True(answer.Success, $"The page gave no answer. {outcome.Error}");
        JsonNode json = JsonNode.Parse(Uri.UnescapeDataString(answer.Groups[1].Value))!;
        Assert.Equal("[]", json["errors"]!.ToJsonString());
        return json["value"]!;
    }

    [GeneratedRegex("<p>answer:(%7B[^<]*)</p>")]
    private static partial Regex Answer();
}
