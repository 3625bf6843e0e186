from flask import Blueprint, Flask, request

app = Flask(__name__)
shop = Blueprint("shop", __name__, url_prefix="/shop")
cart = Blueprint("cart", __name__, url_prefix="/cart")


@app.before_request
def app_in() -> None:
    pass


@shop.before_request
def shop_in() -> None:
    pass


@cart.get("/")
def view() -> str:
    return f"I am {request.endpoint}"


shop.register_blueprint(cart)
app.register_blueprint(shop)
