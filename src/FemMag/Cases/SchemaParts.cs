using System.Text.Json.Nodes;

namespace FemMag.Cases;

/// <summary>The building blocks of <see cref="CaseSchema"/>, in JSON Schema draft 7, which TOML editors understand.</summary>
internal static class SchemaParts
{
    public static JsonObject Number => Ref("number");
    public static JsonObject Point => Ref("point");
    public static JsonObject Text => Type("string");
    public static JsonObject Flag => Type("boolean", "number", "string");

    public static JsonObject Ref(string name) => new() { ["$ref"] = $"#/definitions/{name}" };

    public static JsonObject Type(params string[] types) => new() { ["type"] = types is [var only] ? only : Strings(types) };

    public static JsonObject Either(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    /// <summary>One of some words, or "$parameter".</summary>
    public static JsonObject Words(params string[] words) =>
        Either(new JsonObject { ["enum"] = Strings(words) }, new JsonObject { ["type"] = "string", ["pattern"] = "^\\$" });

    public static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    public static JsonObject OneOrMany(JsonObject item) => Either(item.DeepClone(), ListOf(item));

    public static JsonObject Numbers(int count) =>
        new() { ["type"] = "array", ["items"] = Number, ["minItems"] = count, ["maxItems"] = count };

    /// <summary>A table whose keys are the user's own names.</summary>
    public static JsonObject Named(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    /// <summary>A table of exactly the keys that its reader allows. A key that is not described here is a fault.</summary>
    /// <param name="described">May hold more than <paramref name="keys"/>, so that tables can share descriptions.</param>
    public static JsonObject Table(IEnumerable<string> keys, Key[] described, params string[] required)
    {
        var properties = new JsonObject();
        foreach (Key key in keys.Select(name => described.First(known => known.Name == name)))
        {
            // Draft 7 ignores whatever stands beside a reference.
            JsonObject schema = key.Schema.ContainsKey("$ref")
                ? new() { ["allOf"] = new JsonArray(key.Schema.DeepClone()) }
                : key.Schema.DeepClone().AsObject();
            schema.Insert(0, "description", key.Description);
            properties[key.Name] = schema;
        }

        var table = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (required.Length > 0)
        {
            table.Insert(2, "required", Strings(required));
        }

        return table;
    }

    private static JsonArray Strings(string[] words) => new([.. words.Select(word => JsonValue.Create(word))]);

    internal sealed record Key(string Name, JsonObject Schema, string Description);
}
